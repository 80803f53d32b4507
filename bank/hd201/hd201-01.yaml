id: hd201-01
title: Least bore for a pump
tags: [pipe-flow, hd201, type-3, pump]
source: Montogue, Quiz HD201, problem 1

statement: |
  A pump gives {{ P }} to water and sends {{ Q }} along {{ L }} of level pipe with a friction
  factor of {{ f }}. Friction uses all of the pump's head. Take $\rho$ = {{ rho }} and $g$ = {{ g }}.

givens:
  P: {value: 40 kW, vary: {from: 15, to: 60, step: 5}}
  Q: {value: 0.04 m^3/s, vary: {from: 0.015, to: 0.080, step: 0.005}}
  L: {value: 500 m, vary: {from: 300, to: 900, step: 50}}
  f: {value: 0.02, vary: [0.018, 0.020, 0.022, 0.025]}
  rho: 1000 kg/m^3
  g: 9.81 m/s^2

symbols: {P: the power, Q: the flow, L: the length, f: the friction factor, D: the bore}

figure:
  alt: A pump at the start of a long level pipe.
  size: [480, 130]
  draw: |
    {{ pipe([(20, 60), (460, 60)]) }}
    {{ pump(70, 60, text='P = ' ~ P) }}
    {{ flow(270, 44, text='Q = ' ~ Q) }}
    {{ dimension(70, 76, 460, 66, 'L = ' ~ L, y=112) }}

solution:
  - say: The head that the pump gives.
    let: h_p = P / (rho * g * Q)
  - say: Set it equal to the friction loss $f (L/D) V^2/2g$, with $V = 4Q/\pi D^2$, and solve for the bore.
    let: D = (8 * f * L * Q^2 / (pi^2 * g * h_p))^(1/5)

ask:
  - {say: Find the least bore that will do., find: D, unit: cm}

mistakes:
  - {say: 'The area was taken as πD², which treats the bore as a radius.', with: {D: D / 16^(1/5)}}
  - {say: The 2 of the velocity head V²/2g was left out., with: {h_p: h_p / 2}}
  - {say: The power was divided by ρQ and not by ρgQ., with: {h_p: h_p * 9.81}}

published:
  options: {A: 6.8 cm, B: 10.5 cm, C: 14.7 cm, D: 18.6 cm}
  key: B
  values: {h_p: 101.94 m, D: 10.5 cm}
