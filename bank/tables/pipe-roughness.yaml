table: pipe-roughness
title: Equivalent sand roughness of pipe walls
source: Montogue, Quiz HD201
unit: mm
rows:
  aluminum: 0.002
  asbestos cement: 0.07
  asphalted cast iron: 0.3
  brass: 0.0014
  carbon steel: 0.05
  copper: 0.0015
  galvanized iron: 0.15
  lead: 0.0015
  new cast iron: 0.26
  old sandblasted cast iron: 1
  riveted steel: 0.91
  rusted steel: 0.7
  smooth cement: 0.5
  wrought iron: 0.045
