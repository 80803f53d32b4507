id: t-interval
title: A confidence interval for a mean
tags: [statistics, example]

statement: |
  The breaking loads of {{ n }} bolts, drawn at random from a normal population, have a mean of {{ xbar }} and a standard
  deviation of {{ s }}. A two-sided {{ level }} confidence interval for the population's mean is wanted.

givens:
  n: {value: 10, vary: {from: 6, to: 14, step: 1}}
  xbar: {value: 52.0 kN, vary: {from: 41.0, to: 59.0, step: 0.5}}
  s: {value: 3.1 kN, vary: {from: 2.0, to: 4.8, step: 0.1}}
  level: {value: 95%, vary: [90, 95, 99]}

symbols: {xbar: {latex: '\bar{x}'}, level: {latex: C}}

solution:
  - say: The population's spread is estimated from the sample, so the multiplier is Student's $t$, with $n - 1$ degrees of freedom.
    let: t = t_quantile((1 + level) / 2, n - 1)
  - let:
      - E = t * s / sqrt(n)
      - U = xbar + E

ask:
  - {say: Find the margin of error., find: E, unit: kN}
  - {say: Find the upper end of the interval., find: U, unit: kN, tolerance: 0.1 kN}

mistakes:
  - {say: The normal distribution was used in place of Student's t., with: {t: normal_quantile((1 + level) / 2)}}
  - {say: The one-sided multiplier was used., with: {t: 't_quantile(level, n - 1)'}}
  - {say: The standard deviation was not divided by √n., with: {E: t * s}}
