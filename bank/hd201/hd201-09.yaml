id: hd201-09
title: Inlet pressure for two pipes with fittings
tags: [pipe-flow, hd201, type-1, series, minor-losses]
source: Montogue, Quiz HD201, problem 9

statement: |
  Water flows at {{ Q }} through {{ eps.row }} pipe (roughness {{ eps }}): first {{ L1 }} with a bore of {{ D1 }} and two
  elbows, then {{ L2 }} with a bore of {{ D2 }}, one elbow and an open globe valve. It leaves as a free jet {{ dz }} below
  the inlet. An elbow has $K$ = {{ K_e }} and the valve {{ K_v }}; ignore the contraction.
  Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  Q: {value: 3 L/s, vary: {from: 3.0, to: 4.5, step: 0.1}}
  dz: {value: 11 m, vary: {from: 6, to: 11, step: 1}}
  L1: {value: 9 m, vary: [8, 9, 10, 12]}
  L2: {value: 13 m, vary: [11, 13, 15, 17]}
  D1: {value: 60 mm, vary: [50, 60]}
  D2: 30 mm
  eps: {table: pipe-roughness, row: lead, vary: [lead, copper]}
  K_e: {table: loss-coefficients, row: 90° elbow}
  K_v: {table: loss-coefficients, row: open globe valve}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {Q: the flow, dz: the drop, D1: the first bore, D2: the second bore, eps: the roughness, p: the inlet pressure}

figure:
  alt: A wide pipe steps down through two elbows and narrows. The narrow pipe turns down through a valve to a free jet.
  size: [480, 240]
  draw: |
    {{ pipe([(80, 30), (170, 30), (170, 95), (240, 95)], 16) }}
    {{ reducer(240, 95, 16, 16, 9) }}
    {{ pipe([(256, 95), (340, 95), (340, 195)], 9) }}
    {{ elbow(170, 30, 'left', 'down', 16) }}
    {{ elbow(170, 95, 'up', 'right', 16) }}
    {{ elbow(340, 95, 'left', 'down', 9) }}
    {{ valve(340, 155, 'down', width=9, globe=true) }}
    {{ jet(340, 195, 'down', 9, 32) }}
    {{ point(88, 30, 'p', gap=14) }}
    {{ label(195, 42, ['L_1 = ' ~ L1, 'D_1 = ' ~ D1], anchor='start') }}
    {{ label(372, 112, ['L_2 = ' ~ L2, 'D_2 = ' ~ D2], anchor='start') }}
    {{ dimension(78, 30, 332, 195, dz, x=58, side='left') }}

solution:
  - say: Each pipe has its own velocity and friction factor.
    let:
      - V1 = Q / (pi * D1^2 / 4)
      - V2 = Q / (pi * D2^2 / 4)
      - f1 = friction_factor(V1 * D1 / nu, eps / D1)
      - f2 = friction_factor(V2 * D2 / nu, eps / D2)
  - say: The heads lost to friction and to the fittings, each at the velocity of its own pipe.
    let:
      - h_f = f1 * L1 / D1 * V1^2 / (2 * g) + f2 * L2 / D2 * V2^2 / (2 * g)
      - h_m = 2 * K_e * V1^2 / (2 * g) + (K_e + K_v) * V2^2 / (2 * g)
  - say: The energy equation from the inlet to the jet.
    let: p = rho * g * ((V2^2 - V1^2) / (2 * g) + h_f + h_m - dz)

ask:
  - {say: Find the gauge pressure at the inlet., find: p, unit: kPa, tolerance: 3%}

mistakes:
  - {say: The drop in height was left out., with: {dz: 0}}
  - {say: Pipe friction was left out., with: {h_f: 0}}
  - {say: The change in velocity head was left out., with: {p: rho * g * (h_f + h_m - dz)}}

published:
  options: {A: 69 kPa, B: 77 kPa, C: 85 kPa, D: 94 kPa}
  key: A
  values: {V1: 1.06 m/s, V2: 4.24 m/s, f1: 0.0199, f2: 0.0174, h_f: 7.08 m, h_m: 10.09 m, p: 69 kPa}
