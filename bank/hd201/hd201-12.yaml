id: hd201-12
title: A flow splits between two pipes
tags: [pipe-flow, hd201, parallel]
source: Montogue, Quiz HD201, problem 12

statement: |
  A flow of {{ Q }} of water splits between two parallel {{ eps.row }} pipes (roughness {{ eps }}). Pipe 1 is {{ L1 }} long
  with a bore of {{ D1 }}; pipe 2 is {{ L2 }} long with a bore of {{ D2 }}. Ignore minor losses.
  Take $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  Q: {value: 3 m^3/s, vary: {from: 0.6, to: 3.0, step: 0.1}}
  L1: {value: 500 m, vary: {from: 350, to: 600, step: 50}}
  L2: {value: 800 m, vary: {from: 700, to: 1000, step: 50}}
  D1: {value: 30 cm, vary: [30, 35]}
  D2: {value: 45 cm, vary: [45, 50]}
  eps: {table: pipe-roughness, row: rusted steel}
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {Q: the total flow, D1: the first bore, D2: the second bore, eps: the roughness}

figure:
  alt: A main divides into pipe 1 and a wider pipe 2, which join again.
  size: [480, 170]
  draw: |
    {{ pipe([(255, 45), (370, 45), (370, 125), (140, 125), (140, 45), (256, 45)], 12, branches=[[(20, 85), (140, 85)], [(370, 85), (460, 85)]]) }}
    {{ flow(70, 66, text='Q = ' ~ Q) }}
    {{ label(255, 24, 'Pipe 1: ' ~ L1 ~ ' × ' ~ D1) }}
    {{ label(255, 152, 'Pipe 2: ' ~ L2 ~ ' × ' ~ D2) }}

solution:
  - say: The two flows add up to the total, and both pipes lose the same head.
    solve: {Q1: [Q / 1000, 0.999 * Q]}
    let:
      - Q2 = Q - Q1
      - V1 = Q1 / (pi * D1^2 / 4)
      - V2 = Q2 / (pi * D2^2 / 4)
      - f1 = friction_factor(V1 * D1 / nu, eps / D1)
      - f2 = friction_factor(V2 * D2 / nu, eps / D2)
      - h1 = f1 * L1 / D1 * V1^2 / (2 * g)
      - h2 = f2 * L2 / D2 * V2^2 / (2 * g)
    such_that: h1 = h2

ask:
  - {say: Find the flow in each pipe., find: [Q1, Q2], unit: m^3/s}

mistakes:
  - {say: 'The flow was shared by area, as if the velocities were equal.', with: {Q1: Q * D1^2 / (D1^2 + D2^2)}}
  - {say: The flow was shared equally., with: {Q1: Q / 2}}
  - {say: The difference in length was left out., with: {L2: L1}}

published:
  options:
    A: {Q1: 0.94 m^3/s, Q2: 2.06 m^3/s}
    B: {Q1: 0.82 m^3/s, Q2: 2.18 m^3/s}
    C: {Q1: 0.73 m^3/s, Q2: 2.27 m^3/s}
    D: {Q1: 0.65 m^3/s, Q2: 2.35 m^3/s}
  key: A
  values: {V1: 13.35 m/s, V2: 12.93 m/s, f1: 0.0516, f2: 0.0516, h1: 781.85 m, Q1: 0.94 m^3/s, Q2: 2.06 m^3/s}
