"""What is measured, with its targets. Each table is a head and rows that are measured on demand."""

import json
import re
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import long_files
import nusmv
import spin
import suites
import tchecker
from markdown import duration, judge, memory_of, outcome_of, time_of
from measure import PHASES, USUAL, Bench, Run, run_once

# A row's name, and a function that gives its other cells.
Row = tuple[str, Callable[[Bench], list[str]]]


@dataclass(frozen=True)
class Table:
    head: list[str]
    rows: list[Row]
    needs: str | None = None  # The option without which it cannot be measured.


# Seconds and megabytes.
TARGETS = {
    "examples/retry.shsm": (0.010, 15),
    "counter 1000": (0.050, 200),
    "counter 10000": (0.6, 200),
    "diamond 1000": (0.1, 50),
    "layered 100": (0.1, 300),
    "layered 1000": (1, 300),
    "flat 3000": (0.040, 400),
    "flat 300000": (4, 400),
    "callgraph 600": (2, 500),
    "flagged 1000": (0.3, 200),
    "tally 10000": (0.3, 200),
    "counters 1000000": (1, 300),
}
TENFOLD = ("counter 1000", "diamond 1000", "layered 100", "flat 3000", "flat 30000", "events 100",
           "events 1000", "deep 1000", "flagged 1000", "tally 10000", "counters 100000",
           "buried 1000")
STRESS = [f"{family} 200000" for family in (
    "nested-parentheses", "unclosed-parentheses", "and-chain", "or-chain", "implies-chain",
    "iff-chain", "not-chain", "next-chain", "define-chain", "syntax-errors", "name-errors",
)] + ["doubling-defines 80", "deep 10000"]
GREEDY = (f"wide-for {10**12}", f"wide-forall {10**12}", f"long-array {10**9}",
          "doubling-instances 60")
AGAINST_BASELINE = (
    "examples/retry.shsm", "counter 1000", "counter 10000", "diamond 1000", "layered 100",
    "layered 1000", "flat 3000", "flat 30000", "callgraph 600", "events 1000", "deep 10000",
    "escape 40 1000000", "two-exits 40 1000", "and-chain 200000",
    "layered 100 --format json --traces 1000 --max-steps 20")
AGAINST_NUSMV = ("counter 12", "counter 14", "counter 16", "layered 30", "layered 50", "flat 3000",
                 "flat 10000")


def checked_time(run: Run) -> str:
    return time_of(run) + ("" if run.decided or run.status is None else f" ({outcome_of(run)})")


def speed(name: str, bench: Bench) -> list[str]:
    run, (seconds, megabytes) = bench.check(name), TARGETS[name]
    return [checked_time(run), duration(seconds), memory_of(run), f"{megabytes} MB",
            judge(run.decided and run.seconds <= seconds and run.megabytes <= megabytes)]


def phases(name: str, bench: Bench) -> list[str]:
    run = bench.check(name)
    return [duration(run.phases[phase]) if phase in run.phases else "" for phase in PHASES]


def scaling(name: str, bench: Bench) -> list[str]:
    small, large = bench.check(name), bench.check(name + "0")
    times = [checked_time(small), checked_time(large)]
    if not (small.decided and large.decided):
        return [*times, "", "", judge(False)]
    factors = large.seconds / small.seconds, large.megabytes / small.megabytes
    return [*times, *(f"{factor:.1f}" for factor in factors), judge(max(factors) <= 12)]


def traces(name: str, bench: Bench) -> list[str]:
    one, many = (bench.check(name, ("--format", "json", "--traces", count, "--max-steps", "20"))
                 for count in ("1", "1000"))
    if not (one.decided and many.decided):
        return [checked_time(one), checked_time(many), "", "", judge(False)]
    counts = [len(entry["traces"]) for spec in json.loads(many.output)["specs"]
              for entry in spec["evidence"]]
    extra = many.seconds - one.seconds
    return [time_of(one), time_of(many), f"{sum(counts):,}", duration(max(extra, 0)),
            judge(extra <= 0.5 and 1000 in counts)]


def outer_grade(name: str, bench: Bench) -> list[str]:
    low, high = bench.check(f"{name} 1"), bench.check(f"{name} {10**18}")
    return [checked_time(low), checked_time(high),
            judge(low.decided and high.decided and high.seconds <= 1.25 * low.seconds)]


def nested_grades(name: str, bench: Bench) -> list[str]:
    runs = (bench.check(f"{name} {grade}", (*USUAL, "--timeout", "3"))
            for grade in (10, 10**3, 10**6))
    return [", ".join(filter(None, (checked_time(run), memory_of(run)))) for run in runs]


def limits(name: str, bench: Bench) -> list[str]:
    run = bench.check(name)
    return [outcome_of(run), time_of(run), memory_of(run),
            judge(run.decided or (run.status == 2 and run.seconds <= 1))]


def greedy(name: str, bench: Bench) -> list[str]:
    run = bench.measure(["prlimit", f"--data={2**30}", bench.gradus, "check", *USUAL,
                         str(bench.model(name))])
    return [outcome_of(run), time_of(run), memory_of(run),
            judge(run.status in (0, 1, 2) and run.seconds <= 1)]


def states_of(run: Run) -> int | None:
    found = re.search(r" has ([\d,]+) states", run.output)
    return int(found[1].replace(",", "")) if found else None


def against_spin(name: str, bench: Bench) -> list[str]:
    if shutil.which("spin") is None:
        raise RuntimeError("spin is missing; `scripts/setup bench` installs it")
    size = int(name.split()[1])
    ours, theirs = bench.check(name), spin.run_pan(size, bench)
    states = states_of(ours)
    if states is None or states != spin.states_stored(theirs):
        return ["differ", checked_time(ours), "", time_of(theirs), "", "", judge(False)]
    ratio = ours.seconds / theirs.seconds
    return [f"{states:,}", time_of(ours), memory_of(ours), time_of(theirs), memory_of(theirs),
            f"{ratio:.2f}", judge(ratio <= 0.5 and ours.megabytes <= 800)]


def large_product(name: str, bench: Bench) -> list[str]:
    """The larger of the two has far too many states, and must stop in good order."""
    fits = name == "philosophers 18"
    run = bench.check(name, USUAL if fits else (*USUAL, "--memory", "1000"))
    verdicts = re.findall(r"^(holds|fails|unknown) ", run.output, re.M)
    met = run.decided and run.seconds <= 25 if fits else run.status in (1, 3)
    states = states_of(run)
    return [f"{states:,}" if states else "", ", ".join(verdicts), time_of(run), memory_of(run),
            judge(met and len(verdicts) == 2 and fits != ("unknown" in verdicts))]


def baseline(name: str, bench: Bench) -> list[str]:
    """A name is that of a model, and then any options that replace the usual ones."""
    model, _, options = name.partition(" --")
    arguments = ["check", *(f"--{options}".split() if options else USUAL), str(bench.model(model))]
    ours, theirs = bench.compare([bench.gradus, *arguments], [str(bench.baseline), *arguments])
    if ours.status is None or ours.status != theirs.status:
        return [checked_time(ours), checked_time(theirs), "", "", "", "", judge(False)]
    ratios = ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes
    return [time_of(ours), time_of(theirs), f"{ratios[0]:.2f}", memory_of(ours), memory_of(theirs),
            f"{ratios[1]:.2f}", judge(max(ratios) <= 1.1)]


def tour(bench: Bench) -> list[str]:
    run = bench.measure([bench.gradus, "testgen", "--cover", "transitions", "--format", "json",
                         str(bench.tour)])
    if run.status not in (0, 1):
        return ["", "", "", checked_time(run), memory_of(run)]
    suite = json.loads(run.output)
    taken = sum(len(test["steps"]) - 1 for test in suite["tests"])
    return [f"{len(suite['tests']):,}", f"{taken:,}", f"{len(suite['uncovered']):,}", time_of(run),
            memory_of(run)]


def race(name: str, bench: Bench) -> list[str]:
    """Both check the ungraded specs. NuSMV gets the better of its two ways, and builds no trace."""
    smv = bench.scratch / "race.smv"
    specs = nusmv.export_smv(bench.gradus, bench.model(name), smv)
    ours = bench.check(name, ("--format", "json", *USUAL, *(f"--spec={spec}" for spec in specs)))
    theirs = run_once(nusmv.nusmv_command(str(bench.nusmv), smv), bench.limit, bench.scratch)
    patience = theirs.seconds if theirs.status == 0 else bench.limit
    other = run_once(nusmv.nusmv_command(str(bench.nusmv), smv, "-df"), patience, bench.scratch)
    if other.status == 0:
        theirs = other
    if not ours.decided or theirs.status not in (0, None):
        return [checked_time(ours), time_of(theirs), "", "no verdicts", judge(False)]
    factor = theirs.seconds / ours.seconds
    fast = judge(factor >= 100) if theirs.seconds > 5 else ""
    if theirs.status is None:
        return [time_of(ours), time_of(theirs), f"over {factor:,.0f}", "", fast]
    same = nusmv.nusmv_verdicts(theirs.output) == nusmv.gradus_verdicts(ours.output)
    return [time_of(ours), time_of(theirs), f"{factor:,.0f}", "same" if same else "differ",
            fast if same else judge(False)]


def against_bdds(name: str, bench: Bench) -> list[str]:
    """There is no target: this is where gradus loses. What both decide, they must decide alike."""
    smv = bench.scratch / f"{name.replace(' ', '-')}.smv"
    smv.write_text(nusmv.philosophers_smv(int(name.split()[1])), "utf-8")
    ours = bench.check(name, ("--format", "json", *USUAL, "--memory", "1000"))
    theirs = bench.measure(nusmv.nusmv_command(str(bench.nusmv), smv))
    cells = [checked_time(ours), memory_of(ours), time_of(theirs), memory_of(theirs)]
    if ours.status not in (0, 1, 3) or theirs.status != 0:
        return [*cells, judge(False)]
    verdicts = nusmv.gradus_verdicts(ours.output)
    known = {spec: verdict for spec, verdict in verdicts.items() if verdict != "unknown"}
    if not known.items() <= nusmv.nusmv_verdicts(theirs.output).items():
        return [*cells, judge(False)]
    return [*cells, "same" if known == verdicts else f"Gradus has {len(known)} of {len(verdicts)}"]


def agreement(which: str, bench: Bench) -> list[str]:
    models = nusmv.example_models() if which == "examples" else nusmv.random_models(200, bench.scratch)
    tally = nusmv.confirm(bench.gradus, str(bench.nusmv), models, bench.scratch)
    for line in tally.disagreements:
        print(line, file=sys.stderr)
    counts = tally.models, tally.specs, tally.failing, len(tally.disagreements)
    return [*(f"{count:,}" for count in counts), judge(tally.specs > 0 and not tally.disagreements)]


def each(cells: Callable[[str, Bench], list[str]], *names: str) -> list[Row]:
    return [(name, partial(cells, name)) for name in names]


TABLES = {
    "speed": Table(["Model", "Time", "Target", "Peak memory", "Target", ""], each(speed, *TARGETS)),
    "phases": Table(["Model", *(phase.capitalize() for phase in PHASES)], each(phases, *TARGETS)),
    "scaling": Table(["Model", "Time", "At ten times the size", "Time factor", "Memory factor", ""],
                     each(scaling, *TENFOLD)),
    "traces": Table(["Model", "`--traces 1`", "`--traces 1000`", "Traces", "Extra", ""],
                    each(traces, "layered 100")),
    "outer-grade": Table(["Model", "Grade 1", "Grade 10^18", ""],
                         each(outer_grade, "outer-grade 1000", "outer-grade 10000")),
    "nested-grades": Table(["Model", "Grade 10", "Grade 10^3", "Grade 10^6"],
                           each(nested_grades, "escape 40", "two-exits 40", "events 40")),
    "limits": Table(["Input", "Outcome", "Time", "Peak memory", ""], each(limits, *STRESS)),
    "greedy": Table(["Input", "Outcome", "Time", "Peak memory", ""], each(greedy, *GREEDY)),
    "spin": Table(["Model", "States", "Gradus", "Peak memory", "`pan`", "Peak memory", "Ratio", ""],
                  each(against_spin, "philosophers 16")),
    "products": Table(["Model", "States", "Verdicts", "Time", "Peak memory", ""],
                      each(large_product, "philosophers 18", "philosophers 40")),
    "baseline": Table(["Model", "Time", "Baseline", "Ratio", "Peak memory", "Baseline", "Ratio", ""],
                      each(baseline, *AGAINST_BASELINE), "baseline"),
    "tour": Table(["Work", "Tests", "Transitions taken", "Uncovered", "Time", "Peak memory"],
                  [("--cover transitions", tour)], "tour"),
    "mutation": Table(suites.MUTATION_HEAD, each(suites.mutation, *suites.MUTATION_ROWS), "mutants"),
    "suites": Table(["Model", "Tests", "Time", "Target", "Peak memory", ""],
                    each(suites.writing, *suites.WRITING_TARGETS)),
    "replay": Table(["Log and lines", "Time", "Lines a second", "Peak memory", ""],
                    each(long_files.replay, "plain 1000000", "plain 10000000", "csv 1000000",
                         "ms 1000000", "jsonl 1000000")),
    "import": Table(["Diagram", "Lines", "Time", "Peak memory", ""],
                    each(long_files.import_diagram, "mermaid 100000", "plantuml 100000",
                         "graphwalker 100002")),
    "nusmv": Table(["Model", "Gradus", "NuSMV", "Factor", "Verdicts", ""],
                   each(race, *AGAINST_NUSMV), "nusmv"),
    "tchecker": Table(tchecker.HEAD, each(tchecker.race, *tchecker.ROWS), "tchecker"),
    "bdds": Table(["Model", "Gradus", "Peak memory", "NuSMV", "Peak memory", "Verdicts"],
                  each(against_bdds, "philosophers 16", "philosophers 30"), "nusmv"),
    "agreement": Table(["Set", "Models", "Specs", "Of which fail", "Disagreements", ""],
                       each(agreement, "examples", "random"), "nusmv"),
}
