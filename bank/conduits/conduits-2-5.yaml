id: conduits-2-5
title: Wall shear from a pressure drop
tags: [pipe-flow, friction-factor]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), problem 2.5

statement: |
  Water of density {{ rho }} flows at {{ Q }} in a level pipe with a bore of {{ D }}. Over {{ L }} its pressure falls from
  {{ p1 }} to {{ p2 }}.

givens:
  Q: {value: 0.06 m^3/s, vary: {from: 0.060, to: 0.120, step: 0.005}}
  D: {value: 0.2 m, vary: [0.175, 0.20, 0.225]}
  L: {value: 100 m, vary: {from: 100, to: 180, step: 10}}
  p1: 500 kPa
  p2: {value: 400 kPa, vary: {from: 400, to: 450, step: 2}}
  rho: 998 kg/m^3

symbols: {Q: the flow, D: the bore, L: the length, tau: the wall shear}

figure:
  alt: Two gauges on a level pipe.
  size: [440, 150]
  draw: |
    {{ pipe([(20, 85), (420, 85)], 20) }}
    {{ gauge(80, 75, p1) }}
    {{ gauge(360, 75, p2) }}
    {{ flow(220, 62, text='Q = ' ~ Q) }}
    {{ dimension(80, 97, 360, 97, L, y=132) }}

solution:
  - say: The pressure force on the ends of the water balances the shear on its side.
    let: tau = (p1 - p2) * D / (4 * L)
  - say: The friction factor measures that shear against $\rho V^2 / 8$.
    let:
      - V = Q / (pi * D^2 / 4)
      - f = 8 * tau / (rho * V^2)

require: [0.015 < f < 0.12]

ask:
  - {say: Find the shear stress at the wall., find: tau, unit: Pa}
  - {say: Find the Darcy friction factor., find: f}

mistakes:
  - {say: 'That is the Fanning factor, a quarter of Darcy''s.', with: {f: f / 4}}
  - {say: The bore was used as a radius in the balance of forces., with: {tau: 2 * tau}}

published:
  values: {tau: 49.9 Pa, f: 0.11}
