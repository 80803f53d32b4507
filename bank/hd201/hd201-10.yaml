id: hd201-10
title: Flow through two level pipes in series
tags: [pipe-flow, hd201, type-2, series]
source: Montogue, Quiz HD201, problem 10

statement: |
  Water at {{ p }} gauge enters a level {{ eps.row }} pipeline (roughness {{ eps }}): {{ L1 }} with a bore of {{ D1 }},
  then {{ L2 }} with a bore of {{ D2 }}, which ends in a free jet. Count the velocity head at both ends, and no minor
  losses. Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  p: {value: 230 kPa, vary: {from: 120, to: 300, step: 10}}
  L1: {value: 10 m, vary: [8, 10, 12, 15]}
  L2: {value: 12 m, vary: [10, 12, 15, 18]}
  D1: {value: 120 mm, vary: [90, 100, 120]}
  D2: {value: 60 mm, vary: [50, 60, 70]}
  eps: {table: pipe-roughness, row: aluminum}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {p: the inlet pressure, D1: the first bore, D2: the second bore, eps: the roughness, Q: the flow}

figure:
  alt: A wide level pipe with a gauge at its inlet narrows to a second pipe that ends in a free jet.
  size: [480, 140]
  draw: |
    {{ pipe([(30, 75), (220, 75)], 22) }}
    {{ reducer(220, 75, 20, 22, 11) }}
    {{ pipe([(240, 75), (420, 75)], 11) }}
    {{ jet(420, 75, width=11) }}
    {{ gauge(45, 64, 'p = ' ~ p, side='right') }}
    {{ label(125, 112, ['L_1 = ' ~ L1, 'D_1 = ' ~ D1]) }}
    {{ label(330, 112, ['L_2 = ' ~ L2, 'D_2 = ' ~ D2]) }}

solution:
  - say: One flow passes through both pipes. The heads at the inlet pay for friction and for the jet.
    solve: {V2: [0.1 m/s, 40 m/s]}
    let:
      - V1 = V2 * (D2 / D1)^2
      - f1 = friction_factor(V1 * D1 / nu, eps / D1)
      - f2 = friction_factor(V2 * D2 / nu, eps / D2)
      - h1 = f1 * L1 / D1 * V1^2 / (2 * g)
      - h2 = f2 * L2 / D2 * V2^2 / (2 * g)
    such_that: p / (rho * g) + V1^2 / (2 * g) = V2^2 / (2 * g) + h1 + h2
  - let: Q = V2 * pi * D2^2 / 4

ask:
  - {say: Find the flow rate., find: Q, unit: L/s}

mistakes:
  - {say: Friction was left out., with: {h1: 0, h2: 0}}
  - {say: The narrow pipe's velocity was multiplied by the wide pipe's area., with: {Q: V2 * pi * D1^2 / 4}}

published:
  options: {A: 8.2 L/s, B: 12.5 L/s, C: 16.7 L/s, D: 21.0 L/s}
  key: C
  values: {V1: 1.48 m/s, V2: 5.91 m/s, f1: 0.0457, f2: 0.0598, Q: 16.7 L/s}
