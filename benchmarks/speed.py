"""Time and memory of whole processes, with simulated classes. Needs Linux or macOS.

Run: python benchmarks/speed.py [JOB...] [--scale 10]
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
GRADER = shutil.which("grader", path=Path(sys.executable).parent)
QUESTIONS = 14


def measure(*command, repeats=1):
    """The least wall time in seconds, and the peak memory in MB."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert os.waitstatus_to_exitcode(status) in (0, 1), command
        runs.append(
            (
                time.perf_counter() - start,
                usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
            )
        )
    return min(runs)


def report(title, run, variants=0):
    each = f", {1000 * run[0] / variants:.2f} ms a variant" if variants else ""
    print(f"{title}: {run[0]:.2f} s, {run[1]:.0f} MB{each}", flush=True)


def make(count, title, *flags):
    run = measure(GRADER, "make", "hd201", "--copies", count, "--out", "exam", "--force", *flags)
    report(f"make, {count} students, {title}", run, count * QUESTIONS)


def html(scale):
    make(count := int(1000 * scale), "HTML sheets and solutions")
    run = measure(sys.executable, HERE / "baselines.py", count * QUESTIONS, "plain")
    report("plain script, one problem with no options or working", run, count * QUESTIONS)


def pdf(scale):
    make(int(1000 * scale), "PDF sheets", "--format", "pdf", "--no-solutions")


def solutions(scale):
    make(int(100 * scale), "PDF sheets and solutions", "--format", "pdf")


def record(scale):
    make(int(10_000 * scale), "record and key alone", "--format", "none")


def batch(scale):
    print(
        subprocess.check_output(
            [sys.executable, HERE / "batch.py", str(int(100_000 * scale))], text=True
        ),
        end="",
    )


def grade(scale):
    count = int(10_000 * scale)
    numbers = ", ".join(f"{{problem: hd201-{n:02}, as: number}}" for n in range(1, QUESTIONS + 1))
    Path("quiz.yaml").write_text(f"seed: speed\nquestions: [{numbers}]")
    measure(GRADER, "make", "quiz.yaml", "--copies", count, "--out", "numbers", "--format", "none")
    # In a process of its own, since a child would count this one's memory as its own.
    measure(sys.executable, HERE / "feedback.py", "--answer", "numbers")
    report(
        f"grade, {count} students",
        measure(GRADER, "grade", "numbers", "numbers/answers.csv", "--no-feedback"),
    )


def start(scale):
    report("grader --help", measure(GRADER, "--help", repeats=5))
    needs = "import jinja2.sandbox, pydantic.main, scipy.optimize.elementwise, typer, yaml"
    report(
        "importing the libraries that solve needs", measure(sys.executable, "-c", needs, repeats=5)
    )
    report("grader solve hd201-06", measure(GRADER, "solve", "hd201-06", repeats=5))
    text = (HERE.parent / "bank/hd201/hd201-06.yaml").read_text(encoding="utf-8")
    Path("bank").mkdir()
    for number in range(count := int(2000 * scale)):
        Path(f"bank/{number}.yaml").write_text(
            text.replace("hd201-06", f"p{number}"), encoding="utf-8"
        )
    report(
        f"the same from {count} files", measure(GRADER, "solve", "p7", "--bank", "bank", repeats=5)
    )


def audit(_):
    report("audit of the bundled bank", measure(GRADER, "audit"))


def main():
    jobs = {job.__name__: job for job in (start, batch, audit, html, pdf, solutions, record, grade)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", help=", ".join(jobs))
    parser.add_argument("--scale", type=float, default=1)
    arguments = parser.parse_args()
    for name in arguments.jobs or jobs:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            jobs[name](arguments.scale)
            os.chdir(HERE)


if __name__ == "__main__":
    main()
