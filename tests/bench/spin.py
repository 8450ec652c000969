"""SPIN's verifier on the dining philosophers, with the same states and steps as our model."""

import re
import subprocess

from measure import Bench, Run

PROMELA = """#define N {size}
bool held[N];
active [N] proctype seat() {{
  do
  :: d_step {{ !held[_pid]; held[_pid] = true }};
     d_step {{ !held[(_pid + 1) % N]; held[(_pid + 1) % N] = true }};
     d_step {{ held[_pid] = false; held[(_pid + 1) % N] = false }}
  od
}}
"""


def run_pan(size: int, bench: Bench) -> Run:
    """It visits every state and checks nothing. Generating and compiling it are not timed."""
    folder = bench.scratch / f"pan-{size}"
    folder.mkdir(exist_ok=True)
    (folder / "table.pml").write_text(PROMELA.format(size=size))
    for command in (["spin", "-a", "table.pml"],
                    ["cc", "-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-o", "pan", "pan.c"]):
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return bench.measure([str(folder / "pan"), "-E", "-n", "-m2000000", "-w23"])


def states_stored(run: Run) -> int | None:
    found = re.search(r"(\d+) states, stored", run.output)
    return int(found[1]) if found and "too small" not in run.output else None
