id: manual-8-35
title: Turbulent against laminar loss
tags: [pipe-flow, type-1, friction-factor]
source: Solutions manual for the pipe-flow chapter of Munson, Young and Okiishi (attribution inferred), problem 8.35

statement: |
  Gasoline (density {{ rho }}, viscosity {{ mu }}) flows at {{ Q }} in a smooth pipe with a bore of {{ D }}.
  The flow is turbulent. Suppose that it could be kept laminar at the same flow rate.

givens:
  Q: {value: 0.001 m^3/s, vary: {from: 0.0005, to: 0.0030, step: 0.0001}}
  D: {value: 40 mm, vary: [25, 32, 40, 50, 65]}
  rho: 680 kg/m^3
  mu: 3.1e-4 Pa*s

symbols: {Q: the flow, D: the bore, mu: the viscosity, r: the ratio}

solution:
  - let:
      - V = Q / (pi * D^2 / 4)
      - Re = rho * V * D / mu
  - say: The friction factor of the real flow, and the one that laminar flow would have.
    let:
      - f_turb = friction_factor(Re, 0)
      - f_lam = 64 / Re
  - say: Everything else in the head loss is the same.
    let: r = f_turb / f_lam

require: [Re > 4000]

ask:
  - {say: How many times the laminar head loss is the turbulent one?, find: r, tolerance: 3%}

mistakes:
  - {say: '16/Re is the laminar Fanning factor; Darcy''s is 64/Re.', with: {f_lam: 16 / Re}}
  - {say: The Reynolds number was formed with the radius., with: {Re: Re / 2}}

plots:
  - moody: {reynolds: Re}

published:
  values: {V: 0.796 m/s, Re: 6.98e4, f_turb: 0.0192, f_lam: 9.16e-4, r: 21.0}
