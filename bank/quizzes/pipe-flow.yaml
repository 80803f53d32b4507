title: Pipe flow, mixed forms
instructions: Show your working on separate paper. A calculator is allowed.
seed: pipe-flow
questions:
  - flow-regime
  - {problem: conduits-2-1, as: number}
  - conduits-2-3
  - {problem: hd201-12, as: number, points: 2}
  - {pick: 2, tags: [type-2], as: number, points: 2}
  - {problem: lecture-4, as: number}
scoring: {unit_slip: 0.5, carried_forward: 1}
