"""A race against TChecker, which must also give the same verdict."""

import re

from markdown import judge, memory_of, time_of
from measure import USUAL, Bench
from timed_families import PAIRS

HEAD = ["Model", "Gradus", "Peak memory", "TChecker", "Peak memory", "Factor", "Verdicts", ""]
ROWS = ("fischer 7", "fischer 9", "fischer-x1000 9", "fischer-broken 7", "train-gate 5",
        "train-gate-broken 5")
# How many times faster than TChecker, and within how many megabytes.
TARGETS = {"fischer 9": (3, 300), "fischer-x1000 9": (3, 300)}


def race(name: str, bench: Bench) -> list[str]:
    family, size = name.split()
    model = bench.scratch / "race.tck"
    model.write_text(PAIRS[family](int(size)).tchecker, "utf-8")
    ours, theirs = bench.compare(
        [bench.gradus, "check", *USUAL, str(bench.model(name))],
        [str(bench.tchecker), "-a", "covreach", "-s", "bfs", "-l", "in1,in2", str(model)])
    cells = [time_of(ours), memory_of(ours), time_of(theirs), memory_of(theirs)]
    reachable = re.search(r"^REACHABLE (true|false)$", theirs.output, re.M)
    if not ours.decided or not reachable:
        return [*cells, "", "no verdicts", judge(False)]
    factor = theirs.seconds / ours.seconds
    least, megabytes = TARGETS.get(name, (0, ours.megabytes))
    same = (ours.status == 1) == (reachable[1] == "true")
    verdicts = ("both hold", "both fail")[ours.status == 1] if same else "differ"
    return [*cells, f"{factor:.1f}", verdicts,
            judge(same and factor >= least and ours.megabytes <= megabytes)]
