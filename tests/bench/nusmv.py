#!/usr/bin/env python3
"""Confirms that NuSMV gives exported models the verdicts that gradus gives the originals."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import urllib.parse
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from random_model import random_model

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def export_smv(gradus: str, model: Path, smv: Path, *options: str) -> list[str]:
    """Writes the SMV file, and returns the names of the specs in it."""
    subprocess.run([gradus, "export", "--format", "smv", *options, str(model), "-o", str(smv)],
                   check=True, stderr=subprocess.DEVNULL)
    found = re.findall(r"^(?:CTL|LTL)SPEC NAME spec#(\S*) :=", smv.read_text("utf-8"), re.M)
    return [original_name(name) for name in found]


def original_name(escaped: str) -> str:
    return urllib.parse.unquote(escaped.replace("#", "%"))


def nusmv_command(nusmv: str, smv: Path, *options: str) -> list[str]:
    """NuSMV checks specs in an order of its own, so it is asked to name them."""
    script = smv.with_suffix(".commands")
    script.write_text("set on_failure_script_quits\nset prop_print_method name\n"
                      "go\ncheck_property\nquit\n")
    # Its parser recurses along a disjunction, and a large machine overflows the usual stack.
    return ["prlimit", "--stack=unlimited", nusmv, "-dcx", *options,
            "-source", str(script), str(smv)]


def nusmv_verdicts(output: str) -> dict[str, str]:
    found = re.findall(r"^-- specification 'spec#(\S*)' is (true|false)$", output, re.M)
    return {original_name(name): "holds" if value == "true" else "fails" for name, value in found}


def philosophers_smv(size: int) -> str:
    """Written for BDDs: each fork is declared beside its seat, and the steps are one relation."""
    names = [f"{kind}{i}" for i in range(size) for kind in ("fork", "seat")]

    def step(condition: str, changes: dict[str, str]) -> str:
        return " & ".join([condition, *(f"next({name}) = {changes.get(name, name)}" for name in names)])

    lines, steps, waits = ["MODULE main"], [step("stuck", {})], []
    for i in range(size):
        seat, left, right = f"seat{i}", f"fork{i}", f"fork{(i + 1) % size}"
        lines.append(f"VAR {left} : boolean; {seat} : {{think, half, eat}}; INIT !{left} & {seat} = think")
        steps += [step(f"{seat} = think & !{left}", {seat: "half", left: "TRUE"}),
                  step(f"{seat} = half & !{right}", {seat: "eat", right: "TRUE"}),
                  step(f"{seat} = eat", {seat: "think", left: "FALSE", right: "FALSE"})]
        waits.append(f"({seat} = think & {left} | {seat} = half & {right})")
    lines += [f"DEFINE stuck := {' & '.join(waits)};", "TRANS " + "\n  | ".join(steps),
              "CTLSPEC NAME spec#apart := AG !(seat0 = eat & seat1 = eat);",
              "CTLSPEC NAME spec#live := AG !stuck;"]
    return "\n".join(lines) + "\n"


def gradus_verdicts(report: str) -> dict[str, str]:
    return {spec["name"]: spec["verdict"] for spec in json.loads(report)["specs"]}


@dataclass
class Agreement:
    models: int = 0
    specs: int = 0
    failing: int = 0
    disagreements: list[str] = field(default_factory=list)


def ask_nusmv(gradus: str, nusmv: str, model: Path, root: str, scratch: Path) -> dict[str, str]:
    """NuSMV's verdicts on the exported specs about one machine."""
    smv = scratch / "confirm.smv"
    names = export_smv(gradus, model, smv, f"--root={root}")
    peer = subprocess.run(nusmv_command(nusmv, smv), stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, check=False)
    theirs = nusmv_verdicts(peer.stdout)
    if peer.returncode != 0 or set(theirs) != set(names):
        raise RuntimeError(f"NuSMV did not decide the export of {model.name}:\n{peer.stderr}")
    return theirs


def confirm(gradus: str, nusmv: str, models: Iterable[Path], scratch: Path) -> Agreement:
    tally = Agreement()
    for model in models:
        report = subprocess.run([gradus, "check", "--format", "json", "--traces", "1", str(model)],
                                capture_output=True, text=True, check=False)
        if report.returncode not in (0, 1):
            raise RuntimeError(f"gradus did not decide {model.name}:\n{report.stdout}")
        ours, theirs = gradus_verdicts(report.stdout), {}
        for root in json.loads(report.stdout)["files"][0]["roots"]:
            theirs |= ask_nusmv(gradus, nusmv, model, root["machine"], scratch)
        tally.models += bool(theirs)
        tally.specs += len(theirs)
        tally.failing += list(theirs.values()).count("fails")
        tally.disagreements += [f"{model.name}: {name} {ours[name]}, but in NuSMV it {verdict}"
                                for name, verdict in theirs.items() if ours[name] != verdict]
    return tally


def example_models() -> list[Path]:
    return sorted(EXAMPLES.rglob("*.shsm"))


def random_models(count: int, scratch: Path) -> Iterable[Path]:
    """With `Box.*` transitions, and without grades, so that all their specs are exported."""
    for seed in range(count):
        path = scratch / f"random-{seed}.shsm"
        path.write_text(re.sub(r"([EA])(?:>|<=)\d+ ", r"\1", random_model(seed, True)), "utf-8")
        yield path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gradus")
    parser.add_argument("nusmv")
    parser.add_argument("files", nargs="*", type=Path, help="default: the examples")
    parser.add_argument("--random", type=int, default=200, metavar="N",
                        help="how many random models to add (default: 200)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        models = [*(options.files or example_models()), *random_models(options.random, Path(folder))]
        tally = confirm(options.gradus, options.nusmv, models, Path(folder))
    for line in tally.disagreements:
        print(line)
    print(f"{tally.specs - len(tally.disagreements)} of {tally.specs} verdicts agree, "
          f"on {tally.models} models; {tally.failing} of the specs fail")
    return 1 if tally.disagreements or tally.specs == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
