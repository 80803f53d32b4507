id: hd201-02
title: Pressure after a radiator tube
tags: [pipe-flow, hd201, type-1, minor-losses]
source: Montogue, Quiz HD201, problem 2

statement: |
  Water enters a radiator at {{ p1 }} and {{ V }}. The radiator is {{ L }} of {{ eps.row }} tube
  (roughness {{ eps }}) with a bore of {{ D }} and {{ n }} threaded return bends of $K$ = {{ K }} each.
  Its outlet is {{ dz }} below its inlet. Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  p1: {value: 400 kPa, vary: {from: 200, to: 420, step: 10}}
  V: {value: 1.5 m/s, vary: {from: 1.3, to: 2.0, step: 0.1}}
  L: {value: 15 m, vary: {from: 12, to: 20, step: 1}}
  D: {value: 8 mm, vary: [7, 8, 10]}
  n: {value: 14, vary: [10, 12, 14, 16]}
  dz: {value: 1.5 m, vary: [1.2, 1.5, 1.8]}
  eps: {table: pipe-roughness, row: copper}
  K: {table: loss-coefficients, row: threaded 180° return bend}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {p1: the inlet pressure, L: the length, D: the bore, eps: the roughness, dz: the drop, p2: the outlet pressure}

figure:
  alt: A tube winds back and forth from an inlet at the top to an outlet at the bottom. Only four of its bends are drawn.
  size: [480, 190]
  draw: |
    {{ pipe([(110, 35), (320, 35), (320, 65), (160, 65), (160, 95), (320, 95), (320, 125), (160, 125), (160, 155), (370, 155)], 8, radius=15) }}
    {{ flow(88, 35) }}
    {{ label(14, 66, ['p_1 = ' ~ p1, 'V = ' ~ V], anchor='start') }}
    {{ label(240, 182, n ~ ' bends in all') }}
    {{ point(366, 155, 'p_2', side='down', gap=12) }}
    {{ dimension(322, 35, 372, 155, dz, x=400, side='right') }}

solution:
  - say: The Reynolds number and the relative roughness give the friction factor.
    let:
      - Re = V * D / nu
      - f = friction_factor(Re, eps / D)
  - say: The heads lost to friction and to the bends.
    let:
      - h_f = f * L / D * V^2 / (2 * g)
      - h_m = n * K * V^2 / (2 * g)
  - say: The velocity is the same at both ends, so the drop in height, less the losses, becomes pressure.
    let: p2 = p1 + rho * g * (dz - h_f - h_m)

require: [Re > 4000, p2 > 50 kPa]

ask:
  - {say: Find the pressure at the outlet., find: p2, unit: kPa}

mistakes:
  - {say: The bends were left out., with: {h_m: 0}}
  - {say: 'The outlet is below the inlet, so the height adds pressure.', with: {dz: -dz}}
  - {say: Friction along the tube was left out., with: {h_f: 0}}

published:
  options: {A: 183.4 kPa, B: 274.3 kPa, C: 328.1 kPa, D: 439.2 kPa}
  key: C
  values: {Re: 1.2e4, f: 0.0298, h_f: 6.41 m, h_m: 2.41 m, p2: 328.1 kPa}
