id: beam-reactions
title: Reactions of a simply supported beam
tags: [statics, example]

statement: |
  A light beam of span {{ L }} rests on a pin at A and a roller at B. It carries a uniform load of {{ w }} along its whole
  length, and a point load of {{ F }} at {{ a }} from A.

givens:
  L: {value: 6 m, vary: [5, 6, 7, 8]}
  a: {value: 2.0 m, formula: L / 3, digits: 2}   # worked out from L, and solved as printed
  F: {value: 12 kN, vary: {from: 10.3, to: 29.9, step: 0.7}}
  w: {value: 1.5 kN/m, vary: {from: 1.1, to: 2.9, step: 0.2}}

figure:
  alt: A beam on a pin and a roller, under a uniform load and a point load a third of the way along.
  size: [460, 210]
  draw: |
    {{ beam(50, 100, 410, 100) }}
    {{ pin(50, 105) }}
    {{ roller(410, 105) }}
    {{ spread_load(50, 410, 95, 'w = ' ~ w) }}
    {{ load(170, 69, 'F = ' ~ F) }}
    {{ label(30, 104, 'A') }}
    {{ label(430, 104, 'B') }}
    {{ dimension(50, 138, 170, 108, a, y=162) }}
    {{ dimension(50, 138, 410, 138, L, y=195) }}

solution:
  - say: The uniform load acts as its total, at mid-span.
    let:
      - W = w * L
      - F_all = F + W
  - say: Moments about A, then vertical forces.
    let:
      - R_B = (F * a + W * L / 2) / L
      - R_A = F_all - R_B

ask:
  - {say: Find the two reactions., find: [R_A, R_B], unit: kN}   # a pair, in one part

mistakes:
  - {say: The point load's distance was measured from B., with: {a: L - a}}
  - {say: The uniform load was put at the end of the beam., with: {R_B: F * a / L + W}}
