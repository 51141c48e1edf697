"""Time exactspline beside its peers: python tests/benchmarks/run.py [WORD ...].

Words choose the rows whose description holds them. The exit status is 1 if two answers differ
or a ratio misses its target.
"""

import compileall
import json
import math
import shutil
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import exactspline

JOBS = Path(__file__).with_name("jobs.py")
NEEDS = {"pari": "gp", "maxima": "maxima"}
# The work, our job, the peer, its job, and the least ratio that we hold ourselves to.
COMPARISONS = [
    ("3,000 uneven, once, no extras", "once 3000 bare", "gmpy2 loop", "gmpy2-once 3000", 20),
    (
        "1,000 uneven, all coefficients, no extras",
        "coefficients 1000 bare",
        "Fraction loop",
        "fraction-coefficients 1000",
        1.5,
    ),
    (
        "1,000 uneven, all coefficients",
        "coefficients 1000",
        "gmpy2 loop",
        "gmpy2-coefficients 1000",
        1.5,
    ),
    ("40 uneven, not-a-knot Piecewise", "piecewise 40", "sympy", "sympy-piecewise 40", 50),
    ("10,000 uneven at 50 digits, once", "once-50 10000", "mpmath loop", "mpmath-once 10000", 3),
    ("`fit` on 5 points, whole process", "command", "importing sympy", "import", 2),
    (
        "e^x at 51 knots, all coefficients",
        "symbolic-exp 51",
        "cancel, 4 symbolic points",
        "symbolic-naive 4",
        5,
    ),
    (
        "6 symbolic points, all coefficients",
        "symbolic-points 6",
        "cancel, 4 symbolic points",
        "symbolic-naive 4",
        5,
    ),
    ("enclosure, 100 pieces of e^x", "enclosure 100", "1,000 samples a piece", "sampling 100", 1),
    ("3,000 uneven, once", "once 3000", "PARI/GP loop", "pari 3000", None),
    ("100 uneven, once", "once 100", "Maxima cspline", "maxima 100", None),
    (
        "3,000 even, once, no extras",
        "once-even 3000 bare",
        "gmpy2 loop",
        "gmpy2-once-even 3000",
        None,
    ),
    (
        "1,000 periodic, once, no extras",
        "once-periodic 1000 bare",
        "method=textbook",
        "once-periodic-textbook 1000 bare",
        None,
    ),
    (
        "100 uneven, 10,000 values, no extras",
        "points 100 bare",
        "Fraction loop",
        "fraction-points 100",
        None,
    ),
]
# The work, its job, two sizes, and the power of the size that the cost should follow.
SCALES = [
    ("exact, once, no extras", "once {} bare", 1000, 10_000, 2),
    ("exact, all coefficients", "coefficients {}", 1000, 10_000, 2),
    ("50 digits, once", "once-50 {}", 10_000, 100_000, 1),
    ("enclosure", "enclosure {}", 100, 1000, 1),
]
PROCESSES = {
    "command": ["-m", "exactspline", "fit", "--points", "(0,1) (1,3) (2.5,2) (4,1/3) (5,7)"],
    "import": ["-c", "import sympy"],
}


def run_once(job):
    start = time.perf_counter()
    arguments = PROCESSES.get(job) or [JOBS, *job.split()]
    run = subprocess.run([sys.executable, *arguments], stdout=subprocess.PIPE, check=True)
    return [time.perf_counter() - start, None, None] if job in PROCESSES else json.loads(run.stdout)


@cache
def measured(job):
    """The best of five fresh processes, or of fewer once they have taken ten seconds."""
    runs = [run_once(job)]
    while len(runs) < 5 and sum(run[0] for run in runs) < 10:
        runs.append(run_once(job))
    return min(runs, key=lambda run: run[0])


def cost(run):
    return f"{run[0]:.3g} s" + (f", {run[1]:.0f} MB" if run[1] else "")


def agree(ours, theirs):
    return math.isclose(ours, theirs, rel_tol=1e-5) if isinstance(ours, float) else ours == theirs


def main(words):
    compileall.compile_dir(Path(exactspline.__file__).parent, quiet=1)  # as an install does
    faults = []
    print("| work | ours | peer | theirs | ratio | target |\n|---|---|---|---|---|---|")
    for work, our_job, peer, their_job, target in COMPARISONS:
        program = NEEDS.get(their_job.split()[0])
        if not all(word in work for word in words) or (program and not shutil.which(program)):
            continue
        ours, theirs = measured(our_job), measured(their_job)
        ratio = theirs[0] / ours[0]
        print(f"| {work} | {cost(ours)} | {peer} | {cost(theirs)} | {ratio:.1f} | {target or ''} |")
        faults += [] if agree(ours[2], theirs[2]) else [f"{work}: the answers differ"]
        faults += [] if ratio >= (target or 0) else [f"{work}: below its target"]
    print("\n| work | sizes | smaller | larger | power of the size | target |")
    print("|---|---|---|---|---|---|")
    for work, job, small, large, target in SCALES:
        if all(word in work for word in words):
            first, second = measured(job.format(small)), measured(job.format(large))
            power = math.log(second[0] / first[0], large / small)
            sizes = f"{small:,} and {large:,}"
            print(f"| {work} | {sizes} | {cost(first)} | {cost(second)} | {power:.2f} | {target} |")
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
