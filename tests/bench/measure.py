"""Running a program and measuring it: wall time, peak memory and, for gradus, its phases."""

import contextlib
import os
import re
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from generate import generate

PHASES = ("parse", "resolve", "elaborate", "check", "evidence", "warnings", "report")
GNU_TIME = "/usr/bin/time"
PATIENCE = 4  # The seconds that repeating one measurement may take.
USUAL = ("--traces", "1", "--max-steps", "20")


@dataclass(frozen=True)
class Run:
    """`status` is None if the program was stopped at the time limit."""

    status: int | None
    seconds: float
    megabytes: float = 0
    output: str = ""
    errors: str = ""
    phases: dict[str, float] = field(default_factory=dict)

    @property
    def decided(self) -> bool:
        """Whether this run of `gradus check` gave every spec a verdict."""
        return self.status in (0, 1)


def run_once(command: Sequence[str], limit: float, scratch: Path) -> Run:
    """Output goes to files, so that the time is not that of a reader."""
    out, err = scratch / "stdout", scratch / "stderr"
    stopped = threading.Event()
    with out.open("wb") as stdout, err.open("wb") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr,
                                   cwd=scratch, start_new_session=True)

        def stop() -> None:
            stopped.set()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        # A wait with a timeout polls, which is too coarse for runs of milliseconds.
        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            status = process.wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            if process.poll() is None:
                stop()
    return Run(None if stopped.is_set() else status, seconds,
               output=out.read_text("utf-8", "replace"), errors=err.read_text("utf-8", "replace"))


def read_phases(errors: str) -> dict[str, float]:
    """The seconds that `gradus check --timings` gives for each phase."""
    found = re.findall(rf"\b({'|'.join(PHASES)}) ([\d.]+) ms", errors.rpartition("timings:")[2])
    return {phase: float(milliseconds) / 1000 for phase, milliseconds in found}


@dataclass
class Bench:
    gradus: str
    scratch: Path
    runs: int = 5
    limit: float = 60
    nusmv: str | None = None
    tchecker: str | None = None
    tour: Path | None = None
    baseline: str | None = None
    mutants: str | None = None
    _known: dict[tuple[str, ...], Run] = field(default_factory=dict)

    def model(self, name: str) -> Path:
        """The file of a model named as `counter 1000` or `escape 40 1000`, or by its path."""
        if name.endswith(".shsm"):
            return Path(__file__).resolve().parents[2] / name
        path = self.scratch / (name.replace(" ", "-") + ".shsm")
        if not path.exists():
            family, *numbers = name.split()
            path.write_text(generate(family, *map(int, numbers)), "utf-8")
        return path

    def check(self, name: str, options: Sequence[str] = USUAL) -> Run:
        return self.measure([self.gradus, "check", "--timings", *options, str(self.model(name))])

    def measure(self, command: Sequence[str]) -> Run:
        """The median run, with the peak memory of one more run before them, which warms caches."""
        key = tuple(command)
        if key not in self._known:
            self._known[key] = self.compare(command)[0]
        return self._known[key]

    def compare(self, *commands: Sequence[str]) -> list[Run]:
        """Measures each. They take turns, so that a busy spell of the machine slows all alike."""
        firsts = [self._with_peak(command) for command in commands]
        stopped = any(run.status is None for run in firsts)
        count = 0 if stopped else min(self.runs, int(PATIENCE / sum(run.seconds for run in firsts)))
        rounds = [[run_once(command, self.limit, self.scratch) for command in commands]
                  for _ in range(count)] or [firsts]
        medians = [sorted(runs, key=lambda run: run.seconds)[(len(runs) - 1) // 2]
                   for runs in zip(*rounds)]
        return [replace(run, megabytes=first.megabytes, phases=read_phases(run.errors))
                for run, first in zip(medians, firsts)]

    def _with_peak(self, command: Sequence[str]) -> Run:
        # A child of this process would report this process's memory as its own peak.
        peak = self.scratch / "peak"
        run = run_once([GNU_TIME, "-f", "%M", "-o", str(peak), *command], self.limit, self.scratch)
        if run.status is None:
            return run
        return replace(run, megabytes=int(peak.read_text().split()[-1]) * 1024 / 1e6)
