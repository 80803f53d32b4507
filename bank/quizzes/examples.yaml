title: Examples from other subjects
seed: examples
questions:
  - {problem: beam-reactions, as: number}
  - loaded-divider
  - {problem: heating-air, as: number}
  - weak-acid-ph
  - {problem: loan-payment, as: number}
  - t-interval
