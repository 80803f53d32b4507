table: outlets
title: Typical discharge coefficients of outlets
rows:
  sharp-edged: 0.61
  short-tube: 0.80
  rounded: 0.98
