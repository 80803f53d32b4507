id: lecture-2
title: A fan with a longer duct
tags: [pipe-flow, type-2, pump, us-units]
source: I. A. Al-Hafidh, Fluid Mechanics lecture 5, University of Mosul, example 2

statement: |
  A fan blows {{ Q0 }} of air out of a room through a very short duct with a bore of {{ D }} and fittings of $K$ = {{ K0 }}.
  The duct is then replaced by {{ L }} of galvanized duct (roughness {{ eps }}) of the same bore, with fittings of $K$ = {{ K }}.
  The fan's head stays the same. Count the velocity head at the exit in both cases.
  Take $\rho$ = {{ rho }}, $\mu$ = {{ mu }} and $g$ = {{ g }}.

givens:
  Q0: {value: 9 ft^3/s, vary: {from: 7.0, to: 11.5, step: 0.5}}
  D: {value: 8 in, vary: [7, 8, 9, 10]}
  L: {value: 100 ft, vary: {from: 60, to: 160, step: 10}}
  K0: 5
  K: {value: 10, vary: [8, 10, 12]}
  eps: 0.0005 ft
  Q_min: 6 ft^3/s
  Q_max: 12 ft^3/s
  rho: 2.38e-3 slug/ft^3
  mu: 3.74e-7 lbf*s/ft^2
  g: 32.2 ft/s^2

symbols: {Q0: the first flow, D: the bore, L: the length, eps: the roughness, h_p: the fan's head}

figure:
  alt: A fan in the wall of a room blows air along a long duct to the outside.
  size: [480, 140]
  draw: |
    {{ box(15, 15, 95, 105, 'Room') }}
    {{ pipe([(110, 60), (420, 60)], 24, fill='none') }}
    {{ fan(145, 60, 'Fan') }}
    {{ flow(445, 60) }}
    {{ label(290, 36, 'D = ' ~ D) }}
    {{ dimension(112, 74, 420, 74, 'L = ' ~ L, y=112) }}

solution:
  - say: The short duct gives the fan's head.
    let:
      - A = pi * D^2 / 4
      - h_p = (1 + K0) * (Q0 / A)^2 / (2 * g)
  - say: In the long duct the same head must also pay for friction, and $f$ depends on $V$.
    solve: {V: [1 ft/s, 200 ft/s]}
    let:
      - Re = rho * V * D / mu
      - f = friction_factor(Re, eps / D)
    such_that: h_p = (1 + f * L / D + K) * V^2 / (2 * g)
  - let: Q = V * A

require: [abs(Q - Q_min) > 0.025 * Q_min]

ask:
  - {say: Find the new flow rate., find: Q, unit: ft^3/s}
  - say: The room needs between {{ Q_min }} and {{ Q_max }}. Is the new flow within that range?
    choices:
      - {say: 'Yes', when: Q_min <= Q <= Q_max}
      - {say: 'No', when: Q < Q_min or Q > Q_max}

mistakes:
  - {say: Friction in the long duct was left out., with: {f: 0}}
  - {say: The exit's velocity head was left out of the fan's head., with: {K0: K0 - 1}}

plots:
  - say: The flow falls as the duct gets longer.
    sweep: {given: L, from: 0 ft, to: 200 ft}

published:
  values: {h_p: 61.9 ft, f: 0.022, V: 16.7 ft/s, Q: 5.83 ft^3/s}
  answers: {b: 'No'}
