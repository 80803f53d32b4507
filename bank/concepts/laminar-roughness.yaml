id: laminar-roughness
title: Roughness in laminar flow
tags: [pipe-flow, laminar, concept]

statement: |
  Oil flows slowly through a pipe, and the flow is laminar. The pipe is replaced by one of the same bore and length whose
  wall is twice as rough. The flow rate stays the same.

solution:
  - say: In laminar flow $f = 64/Re$, in which the roughness does not appear.

ask:
  - say: What happens to the head loss?
    choices:
      - {say: It stays the same, when: true}
      - {say: It doubles, why: Roughness affects only turbulent flow.}
      - {say: It rises by less than double, why: That is what happens in turbulent flow.}
      - {say: It falls, why: Roughness never lessens friction in a pipe.}
