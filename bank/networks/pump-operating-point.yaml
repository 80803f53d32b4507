id: pump-operating-point
title: A pump's operating point
tags: [pipe-flow, network, pump, type-2]

statement: |
  A pump whose head is $h_P = H_0 - k Q^2$, with $H_0$ = {{ H0 }} and $k$ = {{ k }}, lifts water from sump A, at {{ z_A }}, to tank B,
  at {{ z_B }}. The pipe is {{ L }} of {{ eps.row }} (roughness {{ eps }}) with a bore of {{ D }}, and its fittings and exit add up to
  $K$ = {{ K }}. Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  H0: {value: 45 m, vary: {from: 38, to: 56, step: 2}}
  k: {value: 8000 s^2/m^5, vary: [6000, 8000, 10000]}
  z_A: 0 m
  z_B: {value: 20 m, vary: {from: 14, to: 26, step: 2}}
  L: {value: 300 m, vary: [250, 300, 400]}
  D: {value: 150 mm, vary: [125, 150]}
  eps: {table: pipe-roughness, row: new cast iron, vary: [new cast iron, carbon steel]}
  K: 6.5
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {H0: the shut-off head, D: the bore, eps: the roughness, P: the power}

figure:
  alt: A pump draws from a low sump and feeds a pipe to a high tank.
  size: [480, 220]
  network: true

solution:
  - say: The pump runs at the flow for which its head equals the lift plus the losses.
    network:
      reservoirs:
        A: {level: z_A, at: [55, 170]}
        B: {level: z_B, at: [425, 65]}
      junctions:
        J: {at: [200, 170]}
      pumps:
        P: {from: A, to: J, head: H0 - k * Q_P^2}
      pipes:
        1: {from: J, to: B, length: L, diameter: D, roughness: eps, K: K}
  - let: P = rho * g * Q_P * h_P

ask:
  - {say: Find the flow rate., find: Q_P, unit: L/s}
  - {say: Find the power that the pump gives to the water., find: P, unit: kW}

mistakes:
  - {say: The pump's head falls as its flow rises., with: {k: 0}}
  - {say: The lift was left out., with: {z_B: 0}}
