id: manual-8-89
title: A parallel pipe to raise the flow
tags: [pipe-flow, type-3, parallel, us-units]
source: Solutions manual for the pipe-flow chapter of Munson, Young and Okiishi (attribution inferred), problem 8.89

statement: |
  Two tanks whose levels differ by {{ H }} are joined by a pipe with a bore of {{ D }}, in two lengths: {{ L1 }} and then
  {{ L2 }}. A new pipe, also {{ L2 }} long, is to be laid beside the second length so that the flow grows by {{ gain }}.
  Take $f$ = {{ f }} for every pipe and $g$ = {{ g }}, and ignore minor losses.

givens:
  H: {value: 25 ft, vary: [20, 25, 30, 40]}
  D: {value: 6 in, vary: [4, 6, 8, 10]}
  L1: {value: 600 ft, vary: {from: 300, to: 600, step: 50}}
  L2: {value: 500 ft, vary: {from: 500, to: 800, step: 50}}
  gain: {value: 30%, vary: [15, 20, 25, 30]}
  f: 0.02
  g: 32.2 ft/s^2

symbols: {H: the difference in level, D: the bore, gain: {say: the increase, latex: k}, D3: the new bore}

figure:
  alt: A pipe joins a high tank to a low one. A new pipe, drawn dashed, runs beside its second length.
  size: [500, 190]
  draw: |
    {{ tank(15, 15, 65, 125) }}
    {{ tank(370, 75, 65, 100) }}
    {{ pipe([(80, 120), (370, 120)]) }}
    {{ line([(230, 125), (230, 158), (370, 158)], 3, dashed=true, radius=12) }}
    {{ junction(230, 120) }}
    {{ label(155, 102, L1) }}
    {{ label(300, 102, L2) }}
    {{ label(296, 178, 'New pipe') }}
    {{ dimension(82, 27, 437, 87, H, x=450, side='right') }}

solution:
  - say: The flow as it is now.
    let:
      - A = pi * D^2 / 4
      - V0 = sqrt(2 * g * H * D / (f * (L1 + L2)))
      - Q0 = V0 * A
  - say: The larger flow all passes through the first length.
    let:
      - Q = (1 + gain) * Q0
      - V1 = Q / A
  - say: The head that is left sets the flow in the old second length. The new pipe takes the rest.
    let:
      - h2 = H - f * L1 / D * V1^2 / (2 * g)
      - V2 = sqrt(2 * g * h2 * D / (f * L2))
      - Q3 = Q - V2 * A
  - say: The new pipe loses the same head as the one beside it.
    let: D3 = (8 * f * L2 * Q3^2 / (pi^2 * g * h2))^(1/5)

require: [h2 > 0.15 * H]

ask:
  - {say: Find the bore of the new pipe., find: D3, unit: ft, tolerance: 3%}

mistakes:
  - {say: 'The new pipe carries more than the increase, since the old one beside it now carries less.', with: {Q3: gain * Q0}}
  - {say: The first length loses more head at the larger flow., with: {h2: H * L2 / (L1 + L2)}}

published:
  values: {V0: 6.05 ft/s, Q0: 1.188 ft^3/s, Q: 1.54 ft^3/s, V1: 7.84 ft/s, V2: 2.60 ft/s, Q3: 1.03 ft^3/s, D3: 0.662 ft}
