id: hd201-08
title: Pump power for two pipes in series
tags: [pipe-flow, hd201, type-1, pump, series]
source: Montogue, Quiz HD201, problem 8

statement: |
  A pump draws {{ Q }} of water through a sharp-edged entrance ($K$ = {{ K }}) from a reservoir whose surface is {{ H }}
  above the pipes. It sends it through two level {{ eps.row }} pipes (roughness {{ eps }}) in series, {{ L1 }} with a bore
  of {{ D1 }} and then {{ L2 }} with a bore of {{ D2 }}, to a free jet. Ignore the contraction.
  Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  Q: {value: 18 L/s, vary: {from: 13, to: 20, step: 1}}
  H: {value: 30 m, vary: {from: 15, to: 35, step: 5}}
  L1: {value: 20 m, vary: [15, 20, 25, 30]}
  L2: {value: 35 m, vary: [25, 30, 35, 40]}
  D1: {value: 6 cm, vary: [6, 7, 8]}
  D2: {value: 4 cm, vary: [4, 4.5]}
  eps: {table: pipe-roughness, row: carbon steel}
  K: {table: loss-coefficients, row: sharp-edged entrance}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {Q: the flow, H: the reservoir's head, D1: the first bore, D2: the second bore, eps: the roughness, P: the power}

figure:
  alt: A reservoir feeds a pump, a wide level pipe and then a narrow one that ends in a free jet.
  size: [500, 180]
  draw: |
    {{ tank(55, 15, 70, 130) }}
    {{ pipe([(125, 125), (280, 125)], 16) }}
    {{ reducer(280, 125, 16, 16, 9) }}
    {{ pipe([(296, 125), (445, 125)], 9) }}
    {{ pump(160, 125, text='Pump') }}
    {{ jet(445, 125, width=9) }}
    {{ label(232, 156, ['L_1 = ' ~ L1, 'D_1 = ' ~ D1]) }}
    {{ label(370, 156, ['L_2 = ' ~ L2, 'D_2 = ' ~ D2]) }}
    {{ dimension(53, 27, 53, 125, H, x=42, side='left') }}

solution:
  - say: Each pipe has its own velocity and friction factor.
    let:
      - V1 = Q / (pi * D1^2 / 4)
      - V2 = Q / (pi * D2^2 / 4)
      - f1 = friction_factor(V1 * D1 / nu, eps / D1)
      - f2 = friction_factor(V2 * D2 / nu, eps / D2)
  - say: The losses. The entrance belongs to the first pipe.
    let:
      - h1 = (f1 * L1 / D1 + K) * V1^2 / (2 * g)
      - h2 = f2 * L2 / D2 * V2^2 / (2 * g)
  - say: The pump and the reservoir together pay for the losses and the jet.
    let:
      - h_p = h1 + h2 + V2^2 / (2 * g) - H
      - P = rho * g * Q * h_p

require: [h_p > H]

ask:
  - {say: Find the power that the pump gives to the water., find: P, unit: kW, tolerance: 3%}

mistakes:
  - {say: The reservoir's head helps the pump; it was added as a lift., with: {H: -H}}
  - {say: The jet's velocity head was left out., with: {h_p: h1 + h2 - H}}

published:
  options: {A: 7.21 kW, B: 13.1 kW, C: 23.3 kW, D: 33.4 kW}
  key: D
  values: {V1: 6.37 m/s, V2: 14.32 m/s, f1: 0.0197, f2: 0.0212, h1: 14.61 m, h2: 193.88 m, h_p: 188.94 m, P: 33.4 kW}
