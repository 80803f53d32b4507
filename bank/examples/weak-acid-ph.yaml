id: weak-acid-ph
title: The pH of a weak acid
tags: [chemistry, example]

statement: |
  A solution of a weak acid HA, with $K_a$ = {{ K_a }}, is made up to {{ c }}. Ignore the ionisation of water, and take
  activities to equal concentrations in mol/L.

givens:
  K_a: {value: 1.8e-5 mol/L, vary: [1.3e-5, 1.8e-5, 6.3e-5, 1.4e-4, 1.8e-4, 6.8e-4, 1.4e-3]}
  c: {value: 0.10 mol/L, vary: {from: 0.01, to: 0.40, step: 0.01}}

symbols: {x: {say: the concentration of H⁺}, pH: {latex: '\mathrm{pH}'}}

solution:
  - say: Each molecule that ionises gives one H⁺ and one A⁻.
    solve: {x: [c / 1e6, 0.999 * c]}
    such_that: K_a = x^2 / (c - x)
  - say: A logarithm needs a pure number, so the unit is divided out.
    let: pH = -log10(x / 1 mol/L)

ask:
  - {say: Find the pH., find: pH, tolerance: 0.03}

mistakes:
  - {say: The acid was taken to be strong., with: {x: c}}
  - {say: 'That is pKa, not the pH.', with: {x: K_a}}
