id: conduits-2-2
title: A main splits evenly in two
tags: [pipe-flow, continuity, branching]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), problem 2.2

statement: |
  Water flows at {{ V1 }} in a main with a bore of {{ D1 }}, and splits evenly between two pipes with a bore of {{ D2 }}.

givens:
  V1: {value: 1 m/s, vary: {from: 0.6, to: 1.8, step: 0.05}}
  D1: {value: 200 mm, vary: [175, 200, 225, 250]}
  D2: {value: 100 mm, vary: [110, 125, 140]}

symbols: {D1: the main's bore, D2: a branch's bore}

figure:
  alt: A main divides into two equal branches.
  size: [420, 150]
  draw: |
    {{ pipe([(205, 75), (205, 35), (400, 35)], 12, branches=[[(205, 75), (205, 115), (400, 115)]]) }}
    {{ pipe([(20, 75), (199, 75)], 24) }}
    {{ flow(100, 75) }}
    {{ label(100, 46, 'V_1 = ' ~ V1) }}
    {{ label(100, 108, 'D_1 = ' ~ D1) }}
    {{ label(310, 60, 'D_2 = ' ~ D2) }}
    {{ label(310, 140, 'D_2 = ' ~ D2) }}

solution:
  - let: Q1 = V1 * pi * D1^2 / 4
  - say: Each branch takes half.
    let:
      - Q2 = Q1 / 2
      - V2 = Q2 / (pi * D2^2 / 4)

ask:
  - {say: Find the flow in each branch., find: Q2, unit: m^3/s}
  - {say: Find the velocity in each branch., find: V2, unit: m/s}

mistakes:
  - {say: Each branch takes only half of the flow., with: {Q2: Q1}}
  - {say: 'The flow is halved, not the velocity.', with: {V2: V1 / 2}}

published:
  values: {Q2: 0.0157 m^3/s, V2: 2 m/s}
