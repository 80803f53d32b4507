id: manual-8-99
title: Pressure difference across an orifice meter
tags: [pipe-flow, meter, us-units]
source: Solutions manual for the pipe-flow chapter of Munson, Young and Okiishi (attribution inferred), problem 8.99

statement: |
  Water flows at {{ Q }} through an orifice with a bore of {{ d }} in a pipe with a bore of {{ D }}. At this Reynolds number
  the discharge coefficient is {{ C }}. Take $\rho$ = {{ rho }} and $\nu$ = {{ nu }}.

givens:
  Q: {value: 0.70 ft^3/s, vary: {from: 0.30, to: 0.80, step: 0.02}}
  D: {value: 3 in, vary: [3, 3.5, 4]}
  d: {value: 2 in, vary: [1.75, 2, 2.25]}
  C: {value: 0.608, vary: [0.604, 0.606, 0.608]}
  rho: 1.94 slug/ft^3
  nu: 1.21e-5 ft^2/s

symbols: {Q: the flow, D: the pipe's bore, d: the orifice's bore, C: the discharge coefficient}

figure:
  alt: An orifice plate in a pipe, with a pressure gauge on each side.
  size: [440, 160]
  draw: |
    {{ pipe([(80, 95), (420, 95)], 50) }}
    {{ orifice(240, 95, 50, 30) }}
    {{ gauge(195, 70, 'p_1', side='left') }}
    {{ gauge(285, 70, 'p_2', side='right') }}
    {{ flow(135, 95, text='Q') }}
    {{ label(290, 146, 'd = ' ~ d, to=(243, 110)) }}
    {{ dimension(78, 70, 78, 120, D, x=60, side='left') }}

solution:
  - say: The coefficient belongs to the pipe's Reynolds number and to the ratio of the bores.
    let:
      - V = Q / (pi * D^2 / 4)
      - Re = V * D / nu
      - beta = d / D
  - say: Turn the meter's equation, $Q = C A_0 \sqrt{2 \Delta p / \rho (1 - \beta^4)}$, around.
    let:
      - A0 = pi * d^2 / 4
      - dp = rho / 2 * (1 - beta^4) * (Q / (C * A0))^2

ask:
  - {say: Find the pressure difference across the meter., find: dp, unit: psi}

mistakes:
  - {say: The discharge coefficient was left out., with: {C: 1}}
  - {say: 'The velocity of approach, the factor 1 − β⁴, was left out.', with: {beta: 0}}
  - {say: The pipe's area was used for the orifice's., with: {A0: pi * D^2 / 4}}

published:
  values: {V: 14.26 ft/s, Re: 2.95e5, dp: [2170 lb/ft^2, 15.1 psi]}
