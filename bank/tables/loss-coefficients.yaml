table: loss-coefficients
title: Loss coefficients of pipe fittings
source: Montogue, Quiz HD201
rows:
  threaded 180° return bend: 1.5
  45° bend: 0.4
  90° elbow: 0.9
  flush entrance: 0.5
  open gate valve: 0.19
  open globe valve: 10
  sharp-edged entrance: 0.5
  tee along the run: 0.4
