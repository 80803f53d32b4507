id: loan-payment
title: Monthly payment on a loan
tags: [finance, example]

statement: |
  A loan of {{ P }} is repaid in equal monthly payments over {{ years }} years. Interest is {{ rate }} a year, compounded monthly,
  and each payment falls at the end of its month.

givens:
  P: {value: 20000 USD, vary: {from: 8000, to: 40000, step: 1000}}
  rate: {value: 6.0%, vary: {from: 4.5, to: 12, step: 0.5}}
  years: {value: 5, vary: [3, 4, 5, 6, 7]}

symbols: {rate: {latex: r}, years: {latex: 'y'}}

solution:
  - say: The monthly rate and the number of payments.
    let:
      - i = rate / 12
      - n = 12 * years
  - say: The present value of the payments must equal the loan.
    let: M = P * i / (1 - (1 + i)^-n)

ask:
  - {say: Find the monthly payment., find: M, unit: USD, digits: 5, tolerance: 0.2%}

mistakes:
  - {say: The yearly rate was charged each month., with: {i: rate}}
  - {say: Interest was left out., with: {M: P / n}}
  - {say: Interest was charged on the whole loan for the whole term., with: {M: P * (1 + rate * years) / n}}
