id: loop-between-reservoirs
title: A loop between two reservoirs
tags: [pipe-flow, network, parallel, series]

statement: |
  Reservoir A, at {{ z_A }}, feeds reservoir B, at {{ z_B }}. Pipe 1 ({{ L1 }} long, bore {{ D1 }}) runs to junction J.
  Pipes 2 ({{ L2 }}, {{ D2 }}) and 3 ({{ L3 }}, {{ D3 }}) run in parallel from J to K, and pipe 4 ({{ L4 }}, {{ D1 }}) from K to B.
  Take $f$ = {{ f }} throughout and $g$ = {{ g }}, and ignore minor losses.

givens:
  z_A: {value: 50 m, vary: {from: 36, to: 70, step: 2}}
  z_B: 20 m
  L1: {value: 400 m, vary: [300, 400, 500]}
  L2: {value: 600 m, vary: [500, 600, 700]}
  L3: {value: 800 m, vary: [750, 800, 900]}
  L4: 300 m
  D1: 300 mm
  D2: {value: 200 mm, vary: [175, 200, 225]}
  D3: {value: 150 mm, vary: [125, 150]}
  f: 0.020
  g: 9.81 m/s^2

figure:
  alt: A pipe from reservoir A divides at J into two, which join again at K and lead to reservoir B.
  size: [520, 230]
  network: true

solution:
  - say: The flows balance at J and K, pipes 2 and 3 lose the same head, and the losses from A to B use the whole drop in level.
    network:
      reservoirs:
        A: {level: z_A, at: [45, 65]}
        B: {level: z_B, at: [475, 165]}
      junctions:
        J: {at: [170, 115]}
        K: {at: [350, 115]}
      pipes:
        1: {from: A, to: J, length: L1, diameter: D1, f: f}
        2: {from: J, to: K, length: L2, diameter: D2, f: f}
        3: {from: J, to: K, length: L3, diameter: D3, f: f}
        4: {from: K, to: B, length: L4, diameter: D1, f: f}

ask:
  - {say: Find the flow from A to B., find: Q_1, unit: L/s}
  - {say: Find the flow in pipe 3., find: Q_3, unit: L/s}

mistakes:
  - {say: 'The head is the difference in level, not the level of A.', with: {z_B: 0}}
  - {say: The parallel pipes were taken to be alike., with: {D3: D2, L3: L2}}
