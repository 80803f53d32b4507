id: hd201-04
title: Loss coefficient of a filter
tags: [pipe-flow, hd201, minor-losses, manometer]
source: Montogue, Quiz HD201, problem 4

statement: |
  Water flows down an upright pipe at {{ V }} and through a filter. A manometer joins tap A, above the filter, to
  tap B, which is {{ dz }} lower. The {{ h_A }} of water in A's leg is balanced, in B's leg, by {{ h_m }} of mercury
  ({{ rho_m }}) with {{ h_B }} of water above it. Take $\rho$ = {{ rho }} and $g$ = {{ g }}, and ignore pipe friction.

givens:
  V: {value: 3 m/s, vary: {from: 2.0, to: 3.6, step: 0.1}}
  dz: {value: 0.5 m, vary: [0.5, 0.6, 0.7]}
  h_m: {value: 30 mm, vary: {from: 20, to: 45, step: 5}}
  h_B: {value: 0.02 m, vary: [0.02, 0.04, 0.06]}
  h_A: {value: 0.55 m, formula: dz + h_B + h_m}
  rho_m: 13350 kg/m^3
  rho: 1000 kg/m^3
  g: 9.81 m/s^2

symbols: {V: the velocity, h_m: the mercury column, dz: the height between the taps, dp: the pressure rise}

figure:
  alt: An upright pipe with a filter between taps A and B. A U-tube joins them, with its mercury higher on B's side.
  size: [440, 250]
  draw: |
    {{ pipe([(130, 10), (130, 200)], 22) }}
    {{ pipe([(141, 45), (300, 45), (300, 60)], 7) }}
    {{ pipe([(141, 140), (240, 140), (240, 150)], 7) }}
    {{ manometer(240, 150, 300, 60, 235, 175, 208) }}
    {{ box(108, 78, 44, 30, 'Filter') }}
    {{ point(130, 45, 'A', side='up', gap=6) }}
    {{ point(130, 140, 'B', side='down', gap=6) }}
    {{ flow(130, 222, 'down', V, side='left') }}
    {{ dimension(118, 45, 118, 140, dz, x=84, side='left') }}
    {{ dimension(306, 45, 306, 208, h_A, x=340, side='right') }}
    {{ dimension(235, 140, 235, 175, h_B, x=212, side='left') }}
    {{ dimension(235, 175, 295, 208, h_m, x=212, side='left') }}

solution:
  - say: The two legs have the same pressure at the lower mercury surface, which gives the rise in pressure from A to B.
    let: dp = g * (rho * h_A - rho * h_B - rho_m * h_m)
  - say: Without the filter, all of the drop in height would become pressure. What is missing is the loss.
    let: h_L = dz - dp / (rho * g)
  - let: K = h_L / (V^2 / (2 * g))

ask:
  - {say: Find the filter's loss coefficient., find: K}

mistakes:
  - {say: The height between the taps was left out of the energy equation., with: {h_L: abs(dp) / (rho * g)}}
  - {say: 'The pressure rises from A to B; it was taken as falling.', with: {dp: -dp}}

published:
  options: {A: 0.19, B: 0.30, C: 0.81, D: 1.12}
  key: C
  values: {dp: 1270.4 Pa, K: 0.81}
