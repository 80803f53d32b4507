id: lecture-3
title: Least bore for an allowed pressure drop
tags: [pipe-flow, type-3, us-units]
source: I. A. Al-Hafidh, Fluid Mechanics lecture 5, University of Mosul, example 3

statement: |
  A level galvanized pipe (roughness {{ eps }}) must carry {{ Q }} of air and lose no more than {{ dp }} in each {{ L }}.
  Treat the air as incompressible, with $\rho$ = {{ rho }} and $\mu$ = {{ mu }}.

givens:
  Q: {value: 2.0 ft^3/s, vary: {from: 1.0, to: 5.0, step: 0.2}}
  dp: {value: 0.50 psi, vary: {from: 0.20, to: 0.70, step: 0.05}}
  L: 100 ft
  eps: 0.0005 ft
  rho: 2.38e-3 slug/ft^3
  mu: 3.74e-7 lbf*s/ft^2

symbols: {Q: the flow, dp: the pressure drop, eps: the roughness, D: the bore}

figure:
  alt: Two gauges on a level pipe.
  size: [440, 140]
  draw: |
    {{ pipe([(20, 75), (420, 75)], 18, fill='none') }}
    {{ gauge(80, 66) }}
    {{ gauge(360, 66) }}
    {{ label(220, 40, 'Δp = ' ~ dp) }}
    {{ flow(220, 75) }}
    {{ dimension(80, 86, 360, 86, L, y=122) }}

solution:
  - say: The velocity, the Reynolds number and the relative roughness all depend on the bore, so it is found by trial.
    solve: {D: [0.02 ft, 2 ft]}
    let:
      - V = Q / (pi * D^2 / 4)
      - Re = rho * V * D / mu
      - f = friction_factor(Re, eps / D)
    such_that: dp = f * L / D * rho * V^2 / 2

ask:
  - {say: Find the least bore that will do., find: D, unit: ft}

mistakes:
  - {say: The pipe was taken to be smooth., with: {eps: 0}}
  - {say: The pressure drop was not turned from psi into lbf/ft²., with: {dp: dp / 144}}

plots:
  - say: The bore grows much more slowly than the flow.
    sweep: {given: Q, from: 0.2 ft^3/s, to: 5 ft^3/s}

published:
  values: {f: 0.027, Re: 8.27e4, D: 0.196 ft}
