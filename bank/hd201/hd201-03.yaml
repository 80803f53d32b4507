id: hd201-03
title: Pressure part-way to an open tap
tags: [pipe-flow, hd201, type-2, minor-losses]
source: Montogue, Quiz HD201, problem 3

statement: |
  Water at {{ p_A }} gauge enters a pipe at A and runs {{ L }} to an open tap {{ dz }} higher. Pipe and tap
  have a bore of {{ D }}, and $f$ = {{ f }}. On the way are two elbows ($K$ = {{ K_e }} each), the run of a tee
  ({{ K_t }}) and an open gate valve ({{ K_v }}). Point B is {{ L_B }} from A, level with it, and before any fitting.
  Take $\rho$ = {{ rho }} and $g$ = {{ g }}.

givens:
  p_A: {value: 350 kPa, vary: {from: 200, to: 450, step: 10}}
  L: {value: 9.65 m, vary: {from: 8.5, to: 12, step: 0.25}}
  L_B: {value: 5 m, vary: {from: 4, to: 6.5, step: 0.5}}
  D: {value: 30 mm, vary: [25, 30, 40]}
  f: {value: 0.04, vary: [0.03, 0.035, 0.04]}
  dz: 1 m
  K_e: {table: loss-coefficients, row: 90° elbow}
  K_t: {table: loss-coefficients, row: tee along the run}
  K_v: {table: loss-coefficients, row: open gate valve}
  rho: 1000 kg/m^3
  g: 9.81 m/s^2

symbols: {p_A: the inlet pressure, L: the whole length, L_B: the length to B, D: the bore, dz: the rise}

figure:
  alt: A level pipe passes A and B, then a tee, rises between two elbows, and ends at a valve and an open tap.
  size: [480, 180]
  draw: |
    {{ pipe([(30, 120), (300, 120), (300, 45), (400, 45)], branches=[[(250, 120), (250, 150)]]) }}
    {{ tee(250, 120) }}
    {{ elbow(300, 120, 'left', 'up') }}
    {{ elbow(300, 45, 'down', 'right') }}
    {{ valve(360, 45) }}
    {{ jet(400, 45) }}
    {{ point(40, 120, 'A', gap=12) }}
    {{ point(190, 120, 'B', gap=12) }}
    {{ label(14, 78, 'p_A = ' ~ p_A, anchor='start') }}
    {{ dimension(40, 126, 190, 126, L_B, y=160) }}
    {{ dimension(310, 120, 390, 45, dz, x=392, side='right') }}

solution:
  - say: The fittings together.
    let: K = 2 * K_e + K_t + K_v
  - say: From A to the tap the velocity heads cancel, so the pressure head pays for the rise and all the losses.
    let: V = sqrt(2 * g * (p_A / (rho * g) - dz) / (f * L / D + K))
  - say: From A to B only friction acts.
    let:
      - h_f = f * L_B / D * V^2 / (2 * g)
      - p_B = p_A - rho * g * h_f

ask:
  - {say: Find the gauge pressure at B., find: p_B, unit: kPa}

mistakes:
  - {say: The fittings were left out in finding the velocity., with: {K: 0}}
  - {say: 'That is the drop in pressure from A to B, not the pressure at B.', with: {p_B: rho * g * h_f}}

published:
  options: {A: 104.5 kPa, B: 155.4 kPa, C: 201.3 kPa, D: 252.2 kPa}
  key: C
  values: {V: 6.68 m/s, h_f: 15.16 m, p_B: 201.3 kPa}
