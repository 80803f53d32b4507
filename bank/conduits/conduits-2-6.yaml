id: conduits-2-6
title: Colebrook, Swamee–Jain and the pressure drop
tags: [pipe-flow, type-1, friction-factor]
source: Solutions manual, Fundamentals of Flow in Closed Conduits (Pearson, 2013), problem 2.6

statement: |
  Water flows at {{ V }} along {{ L }} of ductile iron pipe with a bore of {{ D }} and a roughness of {{ eps }}.
  Take $\rho$ = {{ rho }}, $\mu$ = {{ mu }}, $\gamma$ = {{ gamma }} and $g$ = {{ g }}.

givens:
  V: {value: 2 m/s, vary: {from: 1.8, to: 3.2, step: 0.1}}
  L: {value: 100 m, vary: [100, 120, 150]}
  D: {value: 0.25 m, vary: [0.10, 0.125, 0.15, 0.20, 0.25, 0.30]}
  eps: {value: 0.26 mm, vary: [0.10, 0.15, 0.20, 0.26, 0.35, 0.50]}
  dz: {value: 1 m, vary: [0.8, 1, 1.2]}
  rho: 998.2 kg/m^3
  mu: 1.002e-3 Pa*s
  gamma: 9.79 kN/m^3
  g: 9.81 m/s^2

symbols: {D: the bore, eps: the roughness, dz: the fall, dp1: {latex: '\Delta p_1'}, dp2: {latex: '\Delta p_2'}}

figure:
  alt: A pipe whose far end is lower than its start, as in the last part.
  size: [460, 130]
  draw: |
    {{ pipe([(30, 45), (370, 90)], 16) }}
    {{ flow(200, 48, -7.5, 'V = ' ~ V) }}
    {{ label(170, 104, L ~ ' × ' ~ D) }}
    {{ dimension(290, 45, 374, 90, dz, x=395, side='right') }}
    {{ label(385, 26, 'In part (d)') }}

solution:
  - let: Re = rho * V * D / mu
  - say: Colebrook's equation is solved by trial. Swamee and Jain's formula is an explicit fit to it.
    let:
      - f = colebrook(Re, eps / D)
      - f_SJ = swamee_jain(Re, eps / D)
  - say: In a level pipe the head loss is all pressure.
    let:
      - h_f = f * L / D * V^2 / (2 * g)
      - dp1 = gamma * h_f
  - say: A fall gives some of it back.
    let: dp2 = gamma * (h_f - dz)

require: [h_f > 1.5 * dz]

ask:
  - {say: Find the friction factor by Colebrook's equation., find: f, tolerance: 1%}
  - {say: Find it by the Swamee–Jain formula., find: f_SJ, tolerance: 1%}
  - {say: Find the pressure drop if the pipe is level., find: dp1, unit: kPa}
  - {say: 'Find the pressure drop if its end is {{ dz }} lower than its start.', find: dp2, unit: kPa, tolerance: 3%}

mistakes:
  - {say: The pipe was taken to be smooth., with: {eps: 0}}
  - {say: A fall lessens the pressure drop; it was added., with: {dz: -dz}}

plots:
  - moody: {reynolds: Re, relative_roughness: eps / D}

published:
  values: {Re: 4.981e5, f: 0.0204, f_SJ: 0.0205, h_f: 1.66 m, dp1: 16.3 kPa, dp2: 6.46 kPa}
