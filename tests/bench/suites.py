"""How strong generated suites are, and how fast they are written."""

import json
import re
import subprocess
from collections import Counter
from functools import cache
from pathlib import Path

from markdown import duration, judge, memory_of, time_of
from measure import Bench

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
RANDOM_MODELS = 40
SETS = {"examples": [str(path) for path in sorted(EXAMPLES.glob("*.shsm"))],
        "random": [str(seed) for seed in range(RANDOM_MODELS)]}
COVERS = ("states", "transitions", "pairs", "faults")
MUTATION_ROWS = [f"{cover}, {models}" for cover in COVERS for models in (*SETS, "all")]
MUTATION_HEAD = ["Criterion and models", "Tests", "Calls", "Mutants", "Caught", "By outputs alone",
                 "Correct ones failed", "Skipped", ""]
# Seconds.
WRITING_TARGETS = {"layered 100": 2, "layered 1000": 20}


@cache
def scores_of(program: str, models: str) -> dict[str, Counter[str]]:
    """By criterion, the sums of what mutation_bench counts."""
    run = subprocess.run([program, *SETS[models]], capture_output=True, text=True, check=True)
    sums: dict[str, Counter[str]] = {cover: Counter() for cover in COVERS}
    for line in run.stdout.splitlines():
        score = json.loads(line)
        sums[score.pop("cover")].update(score)
    return sums


def mutation_cells(score: Counter[str], has_targets: bool) -> list[str]:
    caught, by_outputs = (score[key] / score["mutants"] for key in ("caught", "byOutputs"))
    skipped = score["skips"] / score["correctRuns"]
    met = score["failures"] == 0 and (
        not has_targets or (caught >= 0.98 and by_outputs >= 0.9 and skipped <= 0.05))
    return [*(f"{score[key]:,}" for key in ("tests", "calls", "mutants")), f"{caught:.2%}",
            f"{by_outputs:.1%}", f"{score['failures']:,}", f"{skipped:.1%}",
            judge(met) if has_targets or not met else ""]


def mutation(name: str, bench: Bench) -> list[str]:
    cover, models = name.split(", ")
    score = sum((scores_of(bench.mutants, own)[cover] for own in SETS if models in (own, "all")),
                Counter[str]())
    return mutation_cells(score, name == "faults, all")


def writing(name: str, bench: Bench) -> list[str]:
    suite = bench.scratch / "test_suite.py"
    run = bench.measure([bench.gradus, "testgen", "--format", "pytest", "--output", str(suite),
                         str(bench.model(name))])
    tests = re.search(r"wrote ([\d,]+) test", run.errors)
    return [tests[1] if tests else "", time_of(run), duration(WRITING_TARGETS[name]), memory_of(run),
            judge(run.status == 0 and run.seconds <= WRITING_TARGETS[name])]
