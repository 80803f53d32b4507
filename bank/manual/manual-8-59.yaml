id: manual-8-59
title: Height of a water tower
tags: [pipe-flow, type-1, minor-losses, us-units]
source: Solutions manual for the pipe-flow chapter of Munson, Young and Okiishi (attribution inferred), problem 8.59

statement: |
  A point on a main needs {{ p }} gauge while {{ Q }} flows past it. The water's surface in a tower is {{ z }} + $h$ above
  that point, and the smooth pipe between them, with a bore of {{ D }}, is {{ L }} + $h$ long. Count the velocity head
  at the point. Take $\gamma$ = {{ gamma }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  p: {value: 60 psi, vary: {from: 35, to: 70, step: 5}}
  Q: {value: 1.0 ft^3/s, vary: {from: 1.0, to: 1.8, step: 0.1}}
  z: {value: 16 ft, vary: [12, 16, 20]}
  L: {value: 1506 ft, vary: {from: 906, to: 1806, step: 100}}
  D: 6 in
  K_in: 0.5
  n: {value: 15, vary: [15, 18, 20]}
  K_e: 0.3
  K_t: 0.2
  gamma: 62.4 lbf/ft^3
  nu: 1.21e-5 ft^2/s
  g: 32.2 ft/s^2

symbols: {p: the pressure, Q: the flow, D: the bore, L: the length}

figure:
  alt: A pipe drops from a tank on a tower and runs level to a gauge.
  size: [480, 220]
  draw: |
    {{ tank(130, 10, 90, 60) }}
    {{ pipe([(175, 70), (175, 185), (460, 185)]) }}
    {{ elbow(175, 185, 'up', 'right') }}
    {{ gauge(410, 180, 'p = ' ~ p) }}
    {{ flow(290, 169, text='Q = ' ~ Q) }}
    {{ label(290, 211, L ~ ' + h of pipe') }}
    {{ dimension(128, 22, 165, 185, z ~ ' + h', x=100, side='left') }}

solution:
  - let:
      - V = Q / (pi * D^2 / 4)
      - Re = V * D / nu
      - f = friction_factor(Re, 0)
      - h_v = V^2 / (2 * g)
  - say: The energy equation is $z + h = p/\gamma + h_v + f (L + h) h_v / D$. Gather the terms in $h$.
    let: h_a = (p / gamma + (1 + f * L / D) * h_v - z) / (1 - f * h_v / D)
  - say: The fittings add $K h_v$ to the losses.
    let:
      - K = K_in + n * K_e + K_t
      - h_b = (p / gamma + (1 + f * L / D + K) * h_v - z) / (1 - f * h_v / D)

ask:
  - {say: 'Find $h$, ignoring minor losses.', find: h_a, unit: ft, tolerance: 1%}
  - say: Find $h$ with an entrance ($K$ = {{ K_in }}), {{ n }} elbows ({{ K_e }} each) and a tee ({{ K_t }}).
    find: h_b
    unit: ft
    tolerance: 1%

mistakes:
  - {say: Pipe friction was left out., with: {f: 0}}
  - {say: 'That is the whole height of the surface, not h.', with: {z: 0}}

published:
  values: {V: 5.09 ft/s, Re: 2.10e5, f: 0.0155, h_a: 143 ft, h_b: 146 ft}
