"""Speed and memory, each as a ratio to a baseline measured in the same run. docs/performance.md has the method.

    python benchmarks/run.py [--quick]

Exits with 1 if a target is missed. --quick leaves out the liberal eight-test plan and the hundred million replicates.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import chain, cycle
from pathlib import Path

import numpy as np

import planner
from planner.examples import examples
from planner.inference import sequential
from planner.inference.restricted import fit
from planner.solver.schedules import reestimation

REPEATS = 5
MEMORY_LIMIT = 500

WINDOW = """
import os
from gui.shell.app import start
app, window = start(); app.processEvents(); os._exit(0)
"""
DRAG = """
import os, statistics, time
from PySide6.QtWidgets import QApplication
from gui.shell import theme
from gui.shell.window import Window
app = QApplication([]); theme.follow_system(app); window = Window(); window.resize(1280, 720); window.show()
window.open_example("paired")
def until(done):
    while not done(): app.processEvents(); time.sleep(0.0005)
until(lambda: window.answers.plan); window.go(1); app.processEvents()
slider = next(field for field in window.page.fields if field.key == "tests.1.ppv").slider
slider.setSliderDown(True); times = []
for step in [1] * 8 + [-1] * 16 + [1] * 8:
    start = time.perf_counter(); window.grab(); whole = time.perf_counter()
    slider.setValue(slider.value() + step); app.processEvents(); moved = time.perf_counter()
    until(lambda: not window.draft.answering); app.processEvents()
    times.append((whole - start, moved - whole, time.perf_counter() - whole))
print(*map(statistics.median, zip(*times)), flush=True); os._exit(0)
"""
MEASURED = """
import resource, sys, time, planner.api
start = time.perf_counter()
exec(sys.argv[1])
print(time.perf_counter() - start)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""


def seconds(work: Callable[[], object]) -> float:
    # A repeat must not profit from the fits, rules and boundaries that the last turn remembered.
    fit._nearest.cache_clear()
    reestimation._rule.cache_clear()
    sequential.boundaries.cache_clear()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def python(*arguments: str) -> str:
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PYTHONDONTWRITEBYTECODE": ""}
    return subprocess.run(
        [sys.executable, *arguments], check=True, capture_output=True, text=True, env=environment
    ).stdout


def compare(name: str, work: Callable[[], object], baseline: Callable[[], object], target: float | None = None) -> bool:
    """The two take turns, so that a busy spell slows both."""
    work()
    pairs = [(seconds(work), seconds(baseline)) for _ in range(REPEATS)]
    ratio = statistics.median(taken / base for taken, base in pairs)
    taken, base = map(statistics.median, zip(*pairs, strict=True))
    met = target is None or ratio <= target
    verdict = "" if target is None else f"target {target}: {'met' if met else 'MISSED'}"
    print(f"{name:<56}{ratio:7.3f} x   ({taken:.3f} s / {base:.3f} s)   {verdict}", flush=True)
    return met


def until_size(design: planner.Design) -> None:
    """A plan that stops once it has a size to show."""
    stop = threading.Event()
    with suppress(planner.Cancelled):
        planner.plan(design, cancel=stop, on_size=lambda _: stop.set())


def eight_tests(three: planner.Design, step: float) -> planner.Design:
    """Each is this much less sensitive, and less specific, than the one before."""
    tests = [{"sensitivity": 0.87 - step * i, "specificity": 0.92 - step * i} for i in range(8)]
    return planner.vary(three, {"tests": tests, "dependence": {"diseased": 0.3, "non_diseased": 0.2}})


def two_aucs(aucs: tuple[float, float], correlation: float, controls_per_case: float) -> planner.Design:
    return planner.parse_design(
        {
            "study": {"design": "case-control", "controls_per_case": controls_per_case},
            "tests": [{"auc": auc} for auc in aucs],
            "dependence": {"diseased": correlation, "non_diseased": correlation},
            "hypothesis": {"endpoints": ["auc"]},
            "goal": {"power": 0.8},
        }
    )


def measured(statement: str) -> tuple[float, float]:
    """Seconds and peak megabytes, in a process of its own.

    It is a grandchild, because Linux starts a process's peak at its parent's.
    """
    relay = "import subprocess, sys; subprocess.run([sys.executable, *sys.argv[1:]], check=True)"
    taken, peak = map(float, python("-c", relay, "-c", MEASURED, statement).split())
    return taken, peak


def rows() -> None:
    print("Analysis of a million rows, times that of 100,000:")
    header, *subjects = examples()["paired"].with_name("pilot.csv").read_text().splitlines()
    cases = (
        ("Comparisons", 1, ""),
        ("With a regression", 1, "covariates='age,test:age'"),
        ("Three rows an ID", 3, ""),
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, rows_each, options in cases:
            paths = [Path(folder, f"{count}.csv") for count in (10**5, 10**6)]
            for path in paths:
                numbered = zip(range(int(path.stem)), cycle(subjects))
                lines = (f"{i // rows_each},{line.partition(',')[2]}\n" for i, line in numbered)
                with path.open("w") as stream:
                    stream.writelines(chain([f"{header}\n"], lines))
            small, large = (measured(f"planner.analyze({str(path)!r}, {options})") for path in paths)
            print(
                f"{name:<20}time {large[0] / small[0]:4.1f} x ({large[0]:.2f} s / {small[0]:.2f} s)   "
                f"memory {large[1] / small[1]:.1f} x ({large[1]:.0f} MB / {small[1]:.0f} MB)"
            )


def slider() -> None:
    whole, moved, answered = map(float, python("-c", DRAG).split())
    print("A step of a slider, times painting the whole window:")
    for name, taken in (("The handle and its field are redrawn", moved), ("The answer and the curve follow", answered)):
        print(f"{name:<56}{taken / whole:7.3f} x   ({taken:.3f} s / {whole:.3f} s)")


def main() -> int:
    paired, three, case_control, two_phase = (
        planner.load_design(examples()[name]) for name in ("paired", "three-tests", "case-control", "two-phase")
    )
    # Tests that differ more need so few subjects that their global test is liberal, and the plan calibrates it.
    eight, eight_liberal = eight_tests(three, 0.003), eight_tests(three, 0.01)
    unsure = planner.load_design(examples()["unsure-prevalence"])
    looks = planner.vary(unsure, {"uncertainty": None, "interim": {"looks": [0.25, 0.5, 0.75], "futility": True}})
    both = {"hypothesis": {"endpoints": ["ppv", "npv"], "sides": 1, "alpha": 0.025, "rule": "all"}}
    co_primary = planner.vary(paired, both | {"hypothesis.margin": {"npv": -0.05}})
    # Slow for two tests: both intervals and the global test need the iterative fit.
    arms = {"study.design": "unpaired", "study.verification": [0.9, 0.3], "dependence": None}
    widths = {"hypothesis": {"endpoints": ["sensitivity", "specificity"]}, "goal": {"half_width": 0.06}}
    precise = planner.vary(paired, arms | widths)
    lesions = planner.load_design(examples()["lesions"])
    # A difference that takes about 200 patients of three lesions each.
    clustered = planner.vary(lesions, {"tests.1.specificity": 0.812})
    scores = two_aucs((0.85, 0.774), correlation=0.5, controls_per_case=2)
    panel = {"count": 8, "correlation": 0.5, "spread": 0.03}
    readers = planner.vary(two_aucs((0.87, 0.82), correlation=0.6, controls_per_case=1), {"readers": panel})
    cells, p = planner.plan(paired).cells, paired.study.prevalence
    chances = np.concatenate([p * np.array(cells.diseased), (1 - p) * np.array(cells.non_diseased)])

    def draw() -> object:
        return np.random.default_rng(1).multinomial(500, chances, size=10**6)

    million, example = partial(planner.simulate, paired, replicates=10**6), str(examples()["paired"])
    pilot = examples()["paired"].with_name("pilot.csv")
    print(f"{os.cpu_count()} cores. Times NumPy drawing a million 8-cell tables of 500 on one thread:")
    met = [
        compare("A million paired studies, n = 500", partial(million, 500), draw, 0.8),
        compare("A million paired studies, n = 500,000", partial(million, 500_000), draw, 1.0),
        compare("A two-test plan, as far as its size", partial(until_size, paired), draw, 0.25),
        compare("A two-test plan", partial(planner.plan, paired), draw, 1.0),
        compare("A two-test plan, case-control", partial(planner.plan, case_control), draw, 2.0),
        compare("A two-test plan, two-phase", partial(planner.plan, two_phase), draw, 2.0),
        compare("A two-test plan, PPV better and NPV not worse", partial(planner.plan, co_primary), draw),
        *(
            compare(f"A two-test plan in format 1, {design.study.design}", partial(planner.plan, design), draw, 1.0)
            for design in (planner.vary(design, {"format": 1}) for design in (paired, case_control, two_phase))
        ),
        *(
            compare(f"The example {name}", partial(planner.plan, planner.load_design(examples()[name])), draw, 2.0)
            for name in ("one-test-precision", "one-test-target", "screening-arms", "screening-paired")
        ),
        compare("Two half-widths in partly verified arms", partial(planner.plan, precise), draw, 2.0),
        compare("A range of prevalence, with all three choices", partial(planner.plan, unsure), draw, 4.0),
        compare("Three interim looks, with futility", partial(planner.plan, looks), draw, 4.0),
        compare("200 patients of three lesions, as far as the size", partial(until_size, clustered), draw, 5.0),
        compare("200 patients of three lesions", partial(planner.plan, clustered), draw, 15.0),
        compare("Two AUCs on 300 subjects, as far as the size", partial(until_size, scores), draw, 3.0),
        compare("Two AUCs on 300 subjects", partial(planner.plan, scores), draw),
        compare("Eight readers of 240 subjects, as far as the size", partial(until_size, readers), draw, 10.0),
        compare("Eight readers of 240 subjects", partial(planner.plan, readers), draw),
        compare("A three-test plan", partial(planner.plan, three), draw, 3.0),
        compare("An eight-test plan that keeps its level", partial(planner.plan, eight), draw, 8.0),
        compare("A liberal eight-test plan, as far as its size", partial(until_size, eight_liberal), draw),
        compare("The closed form", partial(planner.closed_form, paired), draw),
        compare("An analysis of two tests, with intervals and a region", partial(planner.analyze, pilot), draw, 0.25),
    ]
    if "--quick" not in sys.argv:
        compare("A liberal eight-test plan, with its calibration", partial(planner.plan, eight_liberal), draw)
    print("Start-up, times a Python that imports only NumPy (and Qt, for the window):")
    bare = partial(python, "-c", "import numpy")
    compare("pvplanner --help", partial(python, "-m", "planner", "--help"), bare)
    compare(
        "pvplanner simulate, of one study",
        partial(python, "-m", "planner", "simulate", example, "--n=500", "--replicates=1", "--json"),
        bare,
    )
    with_qt = partial(python, "-c", "import numpy, PySide6.QtWidgets")
    met.append(compare("The window, on its start page", partial(python, "-c", WINDOW), with_qt, 3.0))
    slider()
    if sys.platform != "win32":
        rows()
    if "--quick" not in sys.argv and sys.platform != "win32":
        peak = measured(f"planner.simulate(planner.load_design({example!r}), 500, replicates=10**8)")[1]
        met.append(peak < MEMORY_LIMIT)
        print(f"Peak memory at 10^8 replicates: {peak:.0f} MB, against a limit of {MEMORY_LIMIT} MB")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
