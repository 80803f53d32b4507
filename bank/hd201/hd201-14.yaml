id: hd201-14
title: A tee feeds two free jets
tags: [pipe-flow, hd201, branching, minor-losses]
source: Montogue, Quiz HD201, problem 14

statement: |
  Water flows at {{ Q }} along {{ L0 }} of pipe to a tee. Branch 1, {{ L1 }} long, leaves by the side of the tee
  ($K$ = {{ K1 }}). Branch 2, {{ L2 }} long, takes the tee's run ({{ K_t }}) and one elbow ({{ K_e }}). Both end in free jets.
  All the pipes are level {{ eps.row }} (roughness {{ eps }}) with a bore of {{ D }}.
  Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  Q: {value: 0.01 m^3/s, vary: {from: 0.0040, to: 0.0100, step: 0.0005}}
  L0: 20 m
  L1: {value: 30 m, vary: {from: 15, to: 35, step: 5}}
  L2: {value: 60 m, vary: {from: 50, to: 80, step: 5}}
  D: {value: 30 mm, vary: [30, 40, 50]}
  eps: {table: pipe-roughness, row: galvanized iron}
  K1: 1.8
  K_t: {table: loss-coefficients, row: tee along the run}
  K_e: {table: loss-coefficients, row: 90° elbow}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {Q: the total flow, D: the bore, eps: the roughness, p: {say: the inlet pressure, unit: kPa}}

figure:
  alt: Seen from above, a pipe reaches a tee. Branch 1 leaves by its side, and branch 2 runs on and turns at an elbow.
  size: [480, 190]
  draw: |
    {{ pipe([(20, 50), (390, 50), (390, 135)], branches=[[(180, 50), (180, 135)]]) }}
    {{ tee(180, 50) }}
    {{ elbow(390, 50, 'left', 'down') }}
    {{ jet(180, 135, 'down') }}
    {{ jet(390, 135, 'down') }}
    {{ flow(85, 34, text='Q = ' ~ Q) }}
    {{ label(85, 76, L0) }}
    {{ label(196, 110, 'Branch 1: ' ~ L1, anchor='start') }}
    {{ label(290, 32, 'Branch 2: ' ~ L2) }}
    {{ label(20, 175, 'Plan view', anchor='start') }}

solution:
  - let: A = pi * D^2 / 4
  - say: Both branches start from the head at the tee, and each spends it on its losses and its jet.
    solve: {Q1: [Q / 1000, 0.999 * Q]}
    let:
      - Q2 = Q - Q1
      - V1 = Q1 / A
      - V2 = Q2 / A
      - f1 = friction_factor(V1 * D / nu, eps / D)
      - f2 = friction_factor(V2 * D / nu, eps / D)
      - h1 = (1 + f1 * L1 / D + K1) * V1^2 / (2 * g)
      - h2 = (1 + f2 * L2 / D + K_t + K_e) * V2^2 / (2 * g)
    such_that: h1 = h2
  - say: The question does not ask for it, but this also gives the pressure needed at the inlet.
    let:
      - V0 = Q / A
      - f0 = friction_factor(V0 * D / nu, eps / D)
      - p = rho * g * (h1 + (f0 * L0 / D - 1) * V0^2 / (2 * g))

ask:
  - {say: Find the flow in each branch., find: [Q1, Q2], unit: m^3/s}

mistakes:
  - {say: The flow was shared equally., with: {Q1: Q / 2}}
  - {say: 'The flow was shared in inverse proportion to length, but the loss goes with its square.', with: {Q1: Q * L2 / (L1 + L2)}}

published:
  options:
    A: {Q1: 0.034 m^3/s, Q2: 0.066 m^3/s}
    B: {Q1: 0.045 m^3/s, Q2: 0.055 m^3/s}
    C: {Q1: 0.058 m^3/s, Q2: 0.042 m^3/s}
    D: {Q1: 0.067 m^3/s, Q2: 0.033 m^3/s}
  key: C
  values: {V1: 8.17 m/s, V2: 5.91 m/s, f1: 0.0308, f2: 0.0309, p: 309 kPa, Q1: 0.0058 m^3/s, Q2: 0.0042 m^3/s}
