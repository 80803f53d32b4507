id: hd201-07
title: Pumping to a free jet
tags: [pipe-flow, hd201, type-2, pump]
source: Montogue, Quiz HD201, problem 7

statement: |
  A pump gives {{ P }} to water from a reservoir and delivers it as a free jet {{ dz }} above the surface. The pipe is
  {{ L }} of {{ eps.row }} (roughness {{ eps }}) with a bore of {{ D }} and four elbows of $K$ = {{ K_e }} each.
  Ignore the entrance. Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  P: {value: 3 kW, vary: {from: 2.5, to: 6.0, step: 0.5}}
  dz: {value: 8 m, vary: {from: 5, to: 10, step: 1}}
  L: {value: 14 m, vary: {from: 14, to: 24, step: 2}}
  D: {value: 150 mm, vary: [80, 100, 125, 150]}
  eps: {table: pipe-roughness, row: wrought iron}
  K_e: {table: loss-coefficients, row: 90° elbow}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {P: the power, dz: the lift, L: the length, D: the bore, eps: the roughness, Q: the flow}

figure:
  alt: A pump draws from a reservoir and sends water up through four elbows to a free jet.
  size: [480, 210]
  draw: |
    {{ tank(15, 125, 90, 70) }}
    {{ pipe([(105, 180), (205, 180), (205, 105), (275, 105), (275, 35), (345, 35)]) }}
    {{ elbow(205, 180, 'left', 'up') }}
    {{ elbow(205, 105, 'down', 'right') }}
    {{ elbow(275, 105, 'left', 'up') }}
    {{ elbow(275, 35, 'down', 'right') }}
    {{ pump(150, 180) }}
    {{ jet(345, 35) }}
    {{ label(228, 185, 'P = ' ~ P, anchor='start') }}
    {{ label(255, 56, ['L = ' ~ L, 'D = ' ~ D], anchor='end') }}
    {{ dimension(107, 137, 385, 35, dz, x=405, side='right') }}

solution:
  - let:
      - A = pi * D^2 / 4
      - K = 4 * K_e
  - say: The pump's head pays for the lift, the losses and the jet's velocity head, and $f$ depends on $V$.
    solve: {V: [0.1 m/s, 30 m/s]}
    let:
      - Re = V * D / nu
      - f = friction_factor(Re, eps / D)
    such_that: P / (rho * g * V * A) = dz + (1 + f * L / D + K) * V^2 / (2 * g)
  - let: Q = V * A

ask:
  - {say: Find the flow rate., find: Q, unit: L/s}

mistakes:
  - {say: The elbows were left out., with: {K: 0}}
  - {say: All the power was put into the lift., with: {V: P / (rho * g * dz * A)}}

published:
  options: {A: 6 L/s, B: 12 L/s, C: 18 L/s, D: 24 L/s}
  key: B
  values: {Re: '306,000', V: 6.13 m/s, f: 0.0162, Q: 12 L/s}
