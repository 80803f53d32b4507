title: Pipe flow, after Quiz HD201
seed: hd201
questions:
  - hd201-01
  - hd201-02
  - hd201-03
  - hd201-04
  - hd201-05
  - hd201-06
  - hd201-07
  - hd201-08
  - hd201-09
  - hd201-10
  - hd201-11
  - hd201-12
  - hd201-13
  - hd201-14
