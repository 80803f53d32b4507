id: hd201-06
title: Flow delivered by a pump
tags: [pipe-flow, hd201, type-2, pump]
source: Montogue, Quiz HD201, problem 6

statement: |
  A pump gives {{ P }} to water and lifts it {{ dz }} between two open tanks, through {{ L }} of {{ eps.row }} pipe
  (roughness {{ eps }}) with a bore of {{ D }}. One elbow and the exit add up to $K$ = {{ K }}.
  Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  P: {value: 500 W, vary: {from: 300, to: 900, step: 50}}
  D: {value: 50 mm, vary: [40, 50, 65]}
  eps: {table: pipe-roughness, row: copper, vary: [copper, brass, galvanized iron]}
  L: {value: 6 m, vary: [6, 7, 8, 9]}
  dz: {value: 3 m, vary: [2.5, 3, 3.5, 4]}
  K: 1.9
  nu: 1e-6 m^2/s
  rho: 1000 kg/m^3
  g: 9.81 m/s^2

symbols: {P: the power, D: the bore, eps: the roughness, L: the length, dz: the lift, Q: the flow}

figure:
  alt: A pipe rises from a low tank, turns at an elbow, and passes through a pump into a higher tank.
  size: [480, 210]
  draw: |
    {{ tank(60, 125, 110, 70) }}
    {{ tank(330, 20, 110, 80) }}
    {{ pipe([(115, 175), (115, 82), (330, 82)]) }}
    {{ elbow(115, 82, 'down', 'right') }}
    {{ pump(200, 82, text='P = ' ~ P) }}
    {{ label(250, 116, ['L = ' ~ L, 'D = ' ~ D]) }}
    {{ dimension(58, 137, 328, 32, dz, x=46, side='left') }}

solution:
  - say: The bore's area.
    let: A = pi * D**2 / 4
  - say: The pump's head pays for the lift and the losses, and $f$ depends on $V$.
    solve: {V: [0.1 m/s, 30 m/s]}
    let:
      - Re = V * D / nu
      - f = friction_factor(Re, eps / D)
    such_that: P / (rho * g * V * A) = dz + (f * L / D + K) * V**2 / (2 * g)
  - let: Q = V * A

require: [Re > 4000]

ask:
  - {say: Find the flow rate., find: Q, unit: L/s}

mistakes:
  - {say: The fittings were left out., with: {K: 0}}
  - {say: The lift was left out., with: {dz: 0}}
  - {say: Pipe friction was left out., with: {f: 0}}

published:
  options: {A: 2.36 L/s, B: 4.44 L/s, C: 6.27 L/s, D: 8.12 L/s}
  key: D
  values: {Re: '205,870', V: 4.12 m/s, f: 0.0158, Q: 8.12 L/s}
