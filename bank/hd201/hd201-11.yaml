id: hd201-11
title: Ratio of flows in parallel pipes
tags: [pipe-flow, hd201, parallel]
source: Montogue, Quiz HD201, problem 11

statement: |
  Pipes A and B run in parallel between the same two junctions. They have the same bore and the same friction factor.
  A is {{ L_A }} long and B is {{ L_B }} long. Ignore minor losses.

givens:
  L_A: {value: 500 m, vary: {from: 300, to: 900, step: 50}}
  L_B: {value: 100 m, vary: {from: 100, to: 200, step: 20}}

symbols: {L_A: the length of A, L_B: the length of B, r: {say: the ratio, latex: Q_B/Q_A}}

figure:
  alt: A pipe divides into a long branch A and a short branch B, which join again.
  size: [440, 150]
  draw: |
    {{ pipe([(20, 110), (420, 110)], branches=[[(120, 110), (120, 40), (320, 40), (320, 110)]]) }}
    {{ flow(60, 94) }}
    {{ label(220, 22, 'A: ' ~ L_A) }}
    {{ label(220, 136, 'B: ' ~ L_B) }}

solution:
  - say: Both pipes lose the same head, and with one bore and one $f$ the loss is proportional to $L Q^2$. So $L_A Q_A^2 = L_B Q_B^2$.
    let: r = sqrt(L_A / L_B)

ask:
  - {say: Find the ratio $Q_B/Q_A$ of their flows., find: r}

mistakes:
  - {say: 'The loss goes with the square of the flow, so the ratio needs a square root.', with: {r: L_A / L_B}}
  - {say: Parallel pipes share a head loss and not a flow., with: {r: 1}}

published:
  options: {A: 0.238, B: 0.356, C: 0.447, D: 0.515}
  key: C
  values: {r: 0.447}
  claims:
    - {say: Pipe B carries the smaller flow., when: r < 1}
