"""What grader is timed against: HD201 6 written by hand, as a plain script and vectorised.

Run alone, it writes sheets and solutions for so many students: baselines.py COUNT FOLDER
"""

import math
import random
import sys
from pathlib import Path

import numpy as np
from jinja2 import Template
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

LENGTH, LIFT, FITTINGS, ROUGHNESS, GRAVITY = 6.0, 3.0, 1.9, 1.5e-6, 9.81
SHEET = (
    "<h1>{{ student }}</h1><p>A pump gives {{ P }} W to water in a {{ D }} mm pipe. Find the flow."
)
SOLUTION = SHEET + "<p>V = {{ '%.3g' % V }} m/s, so Q = {{ '%.3g' % Q }} L/s."


def surplus_head(velocity, power, bore, log10):
    """Colebrook by fixed-point iteration, to about ten figures."""
    x = 7.0
    for _ in range(10):
        x = -2 * log10(ROUGHNESS / bore / 3.7 + 2.51e-6 * x / (velocity * bore))
    loss = (LENGTH / bore / x**2 + FITTINGS) * velocity**2 / (2 * GRAVITY)
    return power / (1000 * GRAVITY * velocity * math.pi * bore**2 / 4) - LIFT - loss


def vectorised_flows(power, bore):
    found = find_root(
        lambda v, p, d: surplus_head(v, p, d, np.log10), (0.1, 30.0), args=(power, bore)
    )
    return found.x * math.pi * bore**2 / 4


def plain_script(count, folder):
    pages = {"sheet": Template(SHEET), "solution": Template(SOLUTION)}
    folder.mkdir()
    for student in range(count):
        power, bore = random.randrange(300, 901, 50), random.choice([0.04, 0.05, 0.065])
        velocity = brentq(surplus_head, 0.1, 30, args=(power, bore, math.log10))
        flow = 1000 * velocity * math.pi * bore**2 / 4
        for name, page in pages.items():
            text = page.render(student=student, P=power, D=1000 * bore, V=velocity, Q=flow)
            (folder / f"{name}-{student}.html").write_text(text)


if __name__ == "__main__":
    plain_script(int(sys.argv[1]), Path(sys.argv[2]))
