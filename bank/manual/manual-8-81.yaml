id: manual-8-81
title: Flow after a pump is taken out
tags: [pipe-flow, type-2, pump]
source: Solutions manual for the pipe-flow chapter of Munson, Young and Okiishi (attribution inferred), problem 8.81

statement: |
  An open tank and a pump that gives {{ P }} to the water drive {{ Q }} through {{ L }} of level pipe (bore {{ D }},
  $f$ = {{ f }}) and out of a nozzle with a bore of {{ d }}. Ignore minor losses.
  Take $\gamma$ = {{ gamma }} and $g$ = {{ g }}.

givens:
  P: {value: 25 kW, vary: {from: 15, to: 25, step: 1}}
  Q: {value: 0.04 m^3/s, vary: {from: 0.036, to: 0.044, step: 0.001}}
  L: {value: 30 m, vary: [25, 30, 35]}
  D: 60 mm
  d: {value: 40 mm, vary: [40, 45]}
  f: {value: 0.016, vary: [0.016, 0.018]}
  gamma: 9.80 kN/m^3
  g: 9.81 m/s^2

symbols: {P: the power, Q: the flow, D: the pipe's bore, d: the nozzle's bore, z: the tank's level}

figure:
  alt: A tank feeds a pump and a level pipe that ends in a nozzle.
  size: [480, 170]
  draw: |
    {{ tank(45, 15, 75, 120) }}
    {{ pipe([(120, 115), (400, 115)], 14) }}
    {{ pump(175, 115, text='P = ' ~ P) }}
    {{ nozzle(400, 115, width=14, tip=8) }}
    {{ jet(418, 115, width=8) }}
    {{ label(290, 146, L ~ ' × ' ~ D) }}
    {{ label(420, 92, 'd = ' ~ d) }}
    {{ dimension(43, 27, 43, 115, 'z', x=28, side='left') }}

solution:
  - say: The jet's velocity head and the friction, both as multiples of the pipe's velocity head.
    let: C = (D / d)^4 + f * L / D
  - say: With the pump running, the energy equation gives the tank's level.
    let:
      - A = pi * D^2 / 4
      - h_p = P / (gamma * Q)
      - z = C * (Q / A)^2 / (2 * g) - h_p
  - say: Without the pump, that level alone drives the flow.
    let:
      - V2 = sqrt(2 * g * z / C)
      - Q2 = V2 * A

require: ['z > "20 m"']

ask:
  - {say: Find the flow once the pump is taken out., find: Q2, unit: m^3/s}

mistakes:
  - {say: The jet was given the pipe's velocity., with: {d: D}}
  - {say: The pump's head was used in place of the tank's level., with: {z: h_p}}

published:
  values: {h_p: 63.8 m, z: 69.5 m, V2: 10.22 m/s, Q2: 0.0289 m^3/s}
