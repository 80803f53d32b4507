id: conduits-2-7
title: Laminar and turbulent flow up a slope
tags: [pipe-flow, type-1, laminar]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), problem 2.7

statement: |
  A pipe with a bore of {{ D }} and a roughness of {{ eps }} climbs at {{ theta }} for {{ L }}. Water enters it at {{ p1 }}.
  Take $\gamma$ = {{ gamma }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  p1: {value: 550 kPa, vary: {from: 450, to: 650, step: 10}}
  theta: {value: 10 deg, vary: {from: 6, to: 14, step: 1}}
  L: {value: 100 m, vary: [80, 100, 120]}
  D: 25 mm
  eps: 0.1 mm
  Q_a: {value: 2 L/min, vary: [1, 1.5, 2]}
  Q_b: {value: 20 L/min, vary: [20, 25, 30, 35]}
  gamma: 9.79 kN/m^3
  nu: 1.00e-6 m^2/s
  g: 9.81 m/s^2

symbols: {p1: the inlet pressure, theta: the slope, L: the length, D: the bore, eps: the roughness}

figure:
  alt: A pipe climbs at a small angle to the horizontal.
  size: [460, 170]
  draw: |
    {{ line([(50, 140), (300, 140)], dashed=true) }}
    {{ pipe([(50, 140), (420, 50)], 12) }}
    {{ angle(50, 140, 0, 12, theta, 170) }}
    {{ dimension(50, 140, 420, 50, 'L = ' ~ L, offset=26) }}
    {{ label(20, 162, 'p_1 = ' ~ p1, anchor='start') }}

solution:
  - let:
      - A = pi * D^2 / 4
      - dz = L * sin(theta)
  - say: The smaller flow has a Reynolds number below 2000, so $f = 64/Re$.
    let:
      - V_a = Q_a / A
      - Re_a = V_a * D / nu
      - f_a = 64 / Re_a
      - p_a = p1 - gamma * (dz + f_a * L / D * V_a^2 / (2 * g))
  - say: The larger flow is turbulent, so its friction factor depends on the roughness too.
    let:
      - V_b = Q_b / A
      - Re_b = V_b * D / nu
      - f_b = friction_factor(Re_b, eps / D)
      - p_b = p1 - gamma * (dz + f_b * L / D * V_b^2 / (2 * g))

require: [Re_a < 2000, Re_b > 4000, p_b > 100 kPa]

ask:
  - {say: 'Find the pressure at the far end for a flow of {{ Q_a }}.', find: p_a, unit: kPa}
  - {say: 'Find it for a flow of {{ Q_b }}.', find: p_b, unit: kPa}

mistakes:
  - {say: The climb was left out., with: {dz: 0}}
  - {say: The laminar law was used for the turbulent flow., with: {f_b: 64 / Re_b}}

published:
  values: {Re_a: 1698, f_a: 0.03770, p_a: 380 kPa}
