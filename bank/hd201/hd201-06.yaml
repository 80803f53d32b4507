id: hd201-06
title: Flow delivered by a pump
tags: [pipe-flow, type-2, pump]
source: Montogue, Quiz HD201, problem 6

statement: |
  A pump gives {{ P }} to water and lifts it {{ dz }} through {{ L }} of {{ eps.row }} pipe
  ({{ eps }} roughness) with a bore of {{ D }}. The fittings add up to $K$ = {{ K }}.
  Take $\nu$ = {{ nu }}, $\rho$ = {{ rho }} and $g$ = {{ g }}. Find the flow rate.

givens:
  P: {value: 500 W, vary: {from: 300, to: 900, step: 50}}
  D: {value: 50 mm, vary: [40, 50, 65]}
  eps: {table: pipe-roughness, row: copper, vary: [copper, brass, galvanized iron]}
  L: 6 m
  dz: 3 m
  K: 1.9
  nu: 1e-6 m^2/s
  rho: 1000 kg/m^3
  g: 9.81 m/s^2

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
  - {find: Q, unit: L/s}

mistakes:
  - {say: The fittings were left out., with: {K: 0}}

published:
  options: {A: 2.36 L/s, B: 4.44 L/s, C: 6.27 L/s, D: 8.12 L/s}
  key: D
  values: {V: 4.12 m/s, f: 0.0158, Q: 8.12 L/s}
