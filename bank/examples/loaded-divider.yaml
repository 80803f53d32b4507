id: loaded-divider
title: A voltage divider under load
tags: [circuits, example]

statement: |
  A source of {{ E }} feeds $R_1$ = {{ R1 }} in series with $R_2$ = {{ R2 }}. A load $R_L$ = {{ R_L }} is connected across $R_2$.

givens:
  E: {value: 12 V, vary: [9, 12, 15, 18, 24]}
  R1: {value: 2.2 kohm, vary: [1.0, 1.5, 2.2, 3.3, 4.7]}
  R2: {value: 4.7 kohm, vary: [3.3, 4.7, 6.8]}
  R_L: {value: 10 kohm, vary: [3.9, 5.6, 8.2, 10]}

symbols: {R_p: {unit: kohm}}

figure:
  alt: A battery feeds R1, followed by R2 and the load in parallel.
  size: [460, 170]
  draw: |
    {{ wire([(70, 45), (360, 45), (360, 150), (70, 150), (70, 45)]) }}
    {{ wire([(250, 45), (250, 150)]) }}
    {{ battery(70, 98, text=E, side='left') }}
    {{ resistor(160, 45, text='R_1 = ' ~ R1) }}
    {{ resistor(250, 98, 'down', 'R_2 = ' ~ R2, side='left') }}
    {{ resistor(360, 98, 'down', ['R_L =', R_L], side='right') }}

solution:
  - say: The load is in parallel with $R_2$.
    let: R_p = R2 * R_L / (R2 + R_L)
  - let:
      - I = E / (R1 + R_p)
      - U = I * R_p

ask:
  - {say: Find the current from the source., find: I, unit: mA}
  - {say: Find the voltage across the load., find: U, unit: V}

mistakes:
  - {say: The load was left out., with: {R_p: R2}}
  - {say: The load was added in series., with: {R_p: R2 + R_L}}
