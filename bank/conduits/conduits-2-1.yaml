id: conduits-2-1
title: Continuity in a widening pipe
tags: [pipe-flow, continuity]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), problem 2.1

statement: |
  Water of density {{ rho }} flows at {{ V1 }} in a pipe with a bore of {{ D1 }}, which then widens to {{ D2 }}.

givens:
  V1: {value: 2 m/s, vary: {from: 1.0, to: 3.5, step: 0.1}}
  D1: {value: 0.1 m, vary: [0.08, 0.09, 0.10, 0.11, 0.12]}
  D2: {value: 0.15 m, vary: [0.15, 0.17, 0.19]}
  rho: 998 kg/m^3

symbols: {D1: the first bore, D2: the second bore, Q: the flow, mdot: {say: the mass flow, latex: '\dot{m}'}}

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
  - let:
      - A1 = pi * D1^2 / 4
      - Q = V1 * A1
  - say: The same flow passes through the wider section.
    let:
      - A2 = pi * D2^2 / 4
      - V2 = Q / A2
  - let: mdot = rho * Q

ask:
  - {say: Find the flow rate., find: Q, unit: m^3/s}
  - {say: Find the velocity in the wider pipe., find: V2, unit: m/s}
  - {say: Find the mass flow rate., find: mdot, unit: kg/s}

mistakes:
  - {say: 'Velocity goes inversely with area, not with bore.', with: {V2: V1 * D1 / D2}}
  - {say: The bore was used as a radius., with: {A1: pi * D1^2, A2: pi * D2^2}}

published:
  values: {Q: 0.0157 m^3/s, V2: 0.889 m/s, mdot: 15.7 kg/s}
