id: hd201-13
title: A reservoir drains to two tanks
tags: [pipe-flow, hd201, branching]
source: Montogue, Quiz HD201, problem 13

statement: |
  A reservoir drains through pipe D, {{ L_D }} long, to a junction. From there pipe E, {{ L_E }} long, leads to a tank whose
  surface is {{ z_E }} below the reservoir's, and pipe F, {{ L_F }} long, to one {{ z_F }} below it. All three are
  {{ eps.row }} (roughness {{ eps }}) with a bore of {{ D }}. Count friction only. Take $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  L_D: {value: 3 m, vary: [2, 2.5, 3, 3.5]}
  L_E: {value: 6 m, vary: [5, 6, 7, 8]}
  L_F: {value: 3 m, vary: [3, 4, 5]}
  z_E: {value: 3 m, vary: [3, 3.2, 3.5]}
  z_F: {value: 4 m, vary: [3.8, 4, 4.2]}
  D: {value: 30 mm, vary: [25, 30, 35, 40]}
  eps: {table: pipe-roughness, row: brass}
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {D: the bore, eps: the roughness, Q_D: the flow}

figure:
  alt: Pipe D runs down from a high reservoir to a junction, where pipes E and F branch to two lower tanks.
  size: [500, 250]
  draw: |
    {{ tank(200, 10, 100, 55) }}
    {{ tank(60, 125, 70, 65) }}
    {{ tank(370, 165, 70, 70) }}
    {{ pipe([(250, 65), (250, 175), (130, 175)], branches=[[(250, 175), (250, 220), (370, 220)]]) }}
    {{ label(264, 120, 'D: ' ~ L_D, anchor='start') }}
    {{ label(188, 158, 'E: ' ~ L_E) }}
    {{ label(312, 203, 'F: ' ~ L_F) }}
    {{ dimension(198, 22, 58, 137, z_E, x=46, side='left') }}
    {{ dimension(302, 22, 442, 177, z_F, x=454, side='right') }}

solution:
  - say: The bores are equal, so the velocities add up at the junction. Along each path, friction uses the whole drop in level.
    solve: {V_E: [0.15 m/s, 20 m/s], V_F: [0.15 m/s, 20 m/s]}
    let:
      - V_D = V_E + V_F
      - f_D = friction_factor(V_D * D / nu, eps / D)
      - f_E = friction_factor(V_E * D / nu, eps / D)
      - f_F = friction_factor(V_F * D / nu, eps / D)
      - h_D = f_D * L_D / D * V_D^2 / (2 * g)
    such_that:
      - z_E = h_D + f_E * L_E / D * V_E^2 / (2 * g)
      - z_F = h_D + f_F * L_F / D * V_F^2 / (2 * g)
  - let: Q_D = V_D * pi * D^2 / 4

ask:
  - {say: Find the flow in pipe D., find: Q_D, unit: L/s}

mistakes:
  - {say: Friction in pipe D was left out., with: {h_D: 0}}
  - {say: That is the flow in pipe F alone., with: {Q_D: V_F * pi * D^2 / 4}}

published:
  options: {A: 2.36 L/s, B: 4.43 L/s, C: 6.51 L/s, D: 8.65 L/s}
  key: A
  values: {V_D: 3.34 m/s, V_E: 0.91 m/s, V_F: 2.44 m/s, f_D: 0.0458, f_E: 0.0470, f_F: 0.0460, Q_D: 2.36 L/s}
