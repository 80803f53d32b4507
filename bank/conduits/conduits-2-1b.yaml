id: conduits-2-1b
title: Velocity after an enlargement
tags: [pipe-flow, continuity]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), unnumbered problem after 2.1

statement: |
  A main with a bore of {{ D1 }} carries water at {{ V1 }} into a larger one with a bore of {{ D2 }}.

givens:
  V1: {value: 0.75 m/s, vary: {from: 0.55, to: 1.95, step: 0.05}}
  D1: {value: 0.2 m, vary: [0.15, 0.18, 0.20, 0.225]}
  D2: {value: 0.3 m, vary: [0.275, 0.30, 0.35]}

symbols: {D1: the first bore, D2: the second bore, Q: the flow}

figure:
  alt: A pipe widens from one bore to a larger one.
  size: [440, 120]
  draw: |
    {{ pipe([(20, 60), (190, 60)], 28) }}
    {{ reducer(190, 60, 50, 28, 44) }}
    {{ pipe([(240, 60), (420, 60)], 44) }}
    {{ flow(100, 60) }}
    {{ flow(330, 60) }}
    {{ label(100, 28, 'V_1 = ' ~ V1) }}
    {{ label(330, 22, 'V_2') }}
    {{ label(100, 96, 'D_1 = ' ~ D1) }}
    {{ label(330, 103, 'D_2 = ' ~ D2) }}

solution:
  - say: The flow is the same in both, so the velocity goes inversely with the area.
    let: V2 = V1 * (D1 / D2)^2
  - let: Q = V1 * pi * D1^2 / 4

ask:
  - {say: Find the velocity in the larger main., find: V2, unit: m/s}
  - {say: Find the flow rate., find: Q, unit: L/s}

mistakes:
  - {say: 'Velocity goes inversely with area, not with bore.', with: {V2: V1 * D1 / D2}}
  - {say: The first velocity was multiplied by the second area., with: {Q: V1 * pi * D2^2 / 4}}

published:
  values: {V2: 0.333 m/s, Q: 23.6 L/s}
