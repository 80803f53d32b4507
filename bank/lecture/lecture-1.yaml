id: lecture-1
title: Pressure to feed an upstairs tap
tags: [pipe-flow, type-1, minor-losses, us-units]
source: I. A. Al-Hafidh, Fluid Mechanics lecture 5, University of Mosul, example 1

statement: |
  Water flows at {{ Q }} through {{ L }} of copper pipe (bore {{ D }}, roughness {{ eps }}) to a tap {{ dz }} higher, whose
  outlet has a bore of {{ d }}. Take $\rho$ = {{ rho }}, $\gamma$ = {{ gamma }} and $\mu$ = {{ mu }}.
  Find the gauge pressure needed at the inlet in each case.

givens:
  Q: {value: 12.0 gal/min, vary: {from: 8.0, to: 14.0, step: 0.5}}
  L: {value: 60 ft, vary: [50, 60, 70, 80]}
  dz: {value: 20 ft, vary: {from: 10, to: 32, step: 1}}
  D: 0.75 in
  d: 0.50 in
  eps: 0.000005 ft
  K_e: 1.5
  K_v: 10
  K_t: 2
  rho: 1.94 slug/ft^3
  gamma: 62.4 lbf/ft^3
  mu: 2.34e-5 lbf*s/ft^2

symbols: {Q: the flow, L: the length, dz: the rise, D: the pipe's bore, d: the tap's bore, eps: the roughness}

figure:
  alt: A pipe climbs in two steps, through four elbows and a globe valve, to an open tap.
  size: [480, 210]
  draw: |
    {{ pipe([(30, 175), (140, 175), (140, 110), (220, 110), (220, 45), (340, 45)]) }}
    {{ elbow(140, 175, 'left', 'up') }}
    {{ elbow(140, 110, 'down', 'right') }}
    {{ elbow(220, 110, 'left', 'up') }}
    {{ elbow(220, 45, 'down', 'right') }}
    {{ valve(290, 45, globe=true) }}
    {{ nozzle(340, 45) }}
    {{ jet(358, 45, width=5) }}
    {{ point(38, 175, 'p', side='down', gap=12) }}
    {{ flow(68, 158, text=Q) }}
    {{ label(244, 110, ['L = ' ~ L, 'D = ' ~ D], anchor='start') }}
    {{ dimension(152, 175, 398, 45, dz, x=415, side='right') }}

solution:
  - say: The velocities in the pipe and in the jet.
    let:
      - V1 = Q / (pi * D^2 / 4)
      - V2 = Q / (pi * d^2 / 4)
  - say: With no losses, the pressure only lifts the water and speeds it up.
    let: p_a = gamma * dz + rho * (V2^2 - V1^2) / 2
  - say: Friction adds to that.
    let:
      - Re = rho * V1 * D / mu
      - f = friction_factor(Re, eps / D)
      - p_b = p_a + f * L / D * rho * V1^2 / 2
  - say: So do the fittings.
    let:
      - K = 4 * K_e + K_v + K_t
      - p_c = p_b + K * rho * V1^2 / 2

ask:
  - {say: There are no losses., find: p_a, unit: psi}
  - {say: There is pipe friction only., find: p_b, unit: psi}
  - say: There are also four elbows ($K$ = {{ K_e }} each), a globe valve ({{ K_v }}) and the tap ({{ K_t }}), all on the pipe's velocity.
    find: p_c
    unit: psi

mistakes:
  - {say: The jet is faster than the flow in the pipe., with: {V2: V1}}
  - {say: The rise was left out., with: {dz: 0}}
  - {say: Only one elbow was counted., with: {K: K_e + K_v + K_t}}

plots:
  - say: With all the losses. The elbows are drawn as one step half-way, and the valve and tap at the end.
    grade_lines:
      - {distance: 0, elevation: 0, hydraulic: p_c / gamma, energy: (p_c + rho * V1^2 / 2) / gamma}
      - distance: L / 2
        elevation: dz / 2
        hydraulic: (p_c - (p_b - p_a) / 2) / gamma
        energy: (p_c - (p_b - p_a) / 2 + rho * V1^2 / 2) / gamma
      - distance: L / 2
        elevation: dz / 2
        hydraulic: (p_c - (p_b - p_a) / 2 - 4 * K_e * rho * V1^2 / 2) / gamma
        energy: (p_c - (p_b - p_a) / 2 + (1 - 4 * K_e) * rho * V1^2 / 2) / gamma
      - distance: L
        elevation: dz
        hydraulic: (p_a + (K_v + K_t) * rho * V1^2 / 2) / gamma
        energy: (p_a + (1 + K_v + K_t) * rho * V1^2 / 2) / gamma
      - {distance: L, elevation: dz, hydraulic: dz, energy: dz + rho * V2^2 / (2 * gamma)}

published:
  values: {V1: 8.70 ft/s, V2: 19.6 ft/s, Re: '45,000', f: 0.0215, p_a: 10.7 psi, p_b: 21.3 psi, p_c: 30.5 psi}
