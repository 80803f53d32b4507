id: flow-regime
title: Laminar or turbulent?
tags: [pipe-flow, laminar, concept]

statement: |
  Water at {{ T }} ($\nu$ = {{ nu }}) flows at {{ Q }} in a tube with a bore of {{ D }}.

givens:
  T: {table: water, column: temperature, row: 20 °C, vary: [10 °C, 20 °C, 30 °C, 40 °C]}
  nu: {table: water, column: kinematic_viscosity, follows: T}
  Q: {value: 1.0 L/min, vary: {from: 0.3, to: 3.9, step: 0.2}}
  D: {value: 15 mm, vary: [8, 10, 12, 15, 20]}

solution:
  - say: Flow in a pipe is laminar below a Reynolds number of about 2000, and turbulent above about 4000.
    let:
      - V = Q / (pi * D^2 / 4)
      - Re = V * D / nu

require: [Re < 1800 or 2500 < Re < 3600 or Re > 4500]

ask:
  - {say: Find the Reynolds number., find: Re}
  - say: What kind of flow is it?
    choices:
      - {say: Laminar, when: Re < 2000}
      - {say: Transitional, when: 2000 <= Re <= 4000}
      - {say: Turbulent, when: Re > 4000}

mistakes:
  - {say: The Reynolds number was formed with the radius., with: {Re: Re / 2}}
