id: hd201-05
title: Power of a jet fed by a tank
tags: [pipe-flow, hd201, type-2, minor-losses]
source: Montogue, Quiz HD201, problem 5

statement: |
  A tank feeds a free jet {{ H }} below its surface through {{ L }} of {{ eps.row }} pipe (roughness {{ eps }}) with a
  bore of {{ D }}. The pipe has a flush entrance ($K$ = {{ K_in }}), two elbows ({{ K_e }} each) and an open gate valve
  ({{ K_v }}). Take $\rho$ = {{ rho }}, $\nu$ = {{ nu }} and $g$ = {{ g }}.

givens:
  H: {value: 25 m, vary: {from: 14, to: 30, step: 1}}
  L: {value: 36 m, vary: {from: 32, to: 48, step: 2}}
  D: {value: 75 mm, vary: [65, 75, 90, 100]}
  eps: {table: pipe-roughness, row: asbestos cement, vary: [asbestos cement, carbon steel, galvanized iron]}
  K_in: {table: loss-coefficients, row: flush entrance}
  K_e: {table: loss-coefficients, row: 90° elbow}
  K_v: {table: loss-coefficients, row: open gate valve}
  rho: 1000 kg/m^3
  nu: 1e-6 m^2/s
  g: 9.81 m/s^2

symbols: {H: the head, L: the length, D: the bore, eps: the roughness, P: the power}

figure:
  alt: A pipe leaves a high tank, drops between two elbows, and ends at a valve and a free jet.
  size: [480, 200]
  draw: |
    {{ tank(20, 15, 100, 80) }}
    {{ pipe([(120, 80), (200, 80), (200, 170), (340, 170)]) }}
    {{ elbow(200, 80, 'left', 'down') }}
    {{ elbow(200, 170, 'up', 'right') }}
    {{ valve(290, 170) }}
    {{ jet(340, 170) }}
    {{ label(186, 130, ['L = ' ~ L, 'D = ' ~ D], anchor='end') }}
    {{ dimension(122, 27, 380, 170, 'H = ' ~ H, x=398, side='right') }}

solution:
  - say: The fittings together.
    let: K = K_in + 2 * K_e + K_v
  - say: The head pays for the losses and for the jet's own velocity head, and $f$ depends on $V$.
    solve: {V: [0.1 m/s, 40 m/s]}
    let:
      - Re = V * D / nu
      - f = friction_factor(Re, eps / D)
    such_that: H = (1 + f * L / D + K) * V^2 / (2 * g)
  - say: The jet's power is the weight that it carries each second, times its head.
    let:
      - Q = V * pi * D^2 / 4
      - h_j = V^2 / (2 * g)
      - P = rho * g * Q * h_j

ask:
  - {say: Find the power that the jet carries., find: P, unit: W, tolerance: 3%}

mistakes:
  - {say: The fittings were left out., with: {K: 0}}
  - {say: 'The jet has only its velocity head; the rest was lost in the pipe.', with: {h_j: H}}

plots:
  - moody: {reynolds: Re, relative_roughness: eps / D}

published:
  options: {A: 208 W, B: 313 W, C: 422 W, D: 509 W}
  key: D
  values: {f: 0.020, Re: 4.59e5, V: 6.12 m/s, Q: 0.027 m^3/s, h_j: 1.92 m, P: 509 W}
