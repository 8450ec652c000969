#!/usr/bin/env python3
"""Measures gradus against its targets, and prints Markdown tables. Exits with 1 if one is missed."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from markdown import judge, replace_section, table_head, table_row
from measure import GNU_TIME, Bench
from tables import TABLES, Table

HERE = Path(__file__).resolve().parent
PAGE = HERE.parents[1] / "docs" / "performance.md"
NAMES = [*TABLES, "lsp"]
UNPUBLISHED = {"baseline"}  # The page is about one version.


def describe_machine(bench: Bench) -> str:
    version = subprocess.run([bench.gradus, "--version"], capture_output=True, text=True, check=True)
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (f"Measured with {version.stdout.strip()} on {cpu[1] if cpu else platform.machine()}, "
            f"{len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB, {system}.")


def measure_table(name: str, table: Table, bench: Bench, pattern: re.Pattern[str]) -> str:
    """Prints each row as soon as it is measured, and returns the table."""
    lines: list[str] = []
    for row, cells in table.rows:
        if not pattern.search(row):
            continue
        if not lines:
            lines.append(table_head(table.head))
            print(f"\n### {name}\n\n{lines[0]}", flush=True)
        lines.append(table_row([f"`{row}`", *cells(bench)]))
        print(lines[-1], flush=True)
    return "\n".join(lines)


def measure_server(bench: Bench) -> str:
    run = subprocess.run([sys.executable, str(HERE / "lsp_bench.py"), bench.gradus],
                         stdout=subprocess.PIPE, text=True, check=True)
    print(f"\n### lsp\n\n{run.stdout}", end="", flush=True)
    return run.stdout.strip()


def program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return os.path.abspath(found)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE",
                        help=f"{', '.join(NAMES)} (default: all that the options allow)")
    parser.add_argument("--rows", default="", metavar="REGEX", help="only rows whose name matches")
    parser.add_argument("--gradus", type=program, required=True, metavar="PATH",
                        help="the program to measure (scripts/bench builds one by default)")
    parser.add_argument("--baseline", type=program, metavar="PATH",
                        help="compare with this other gradus, such as the last release")
    parser.add_argument("--nusmv", type=program, metavar="PATH", help="compare with this NuSMV")
    parser.add_argument("--mutants", type=program, metavar="PATH",
                        help="score suites with this mutation_bench (scripts/bench builds one)")
    parser.add_argument("--tchecker", type=program, metavar="PATH",
                        help="compare with this `tck-reach` of TChecker")
    parser.add_argument("--tour", type=Path, metavar="FILE", help="cover this model's transitions")
    parser.add_argument("--runs", type=int, default=5, metavar="N",
                        help="take the median of N runs (default: 5)")
    parser.add_argument("--limit", type=float, default=30, metavar="SECONDS",
                        help="stop a run after this long (default: 30)")
    parser.add_argument("--write", nargs="?", type=Path, const=PAGE, metavar="PAGE",
                        help="put the measured tables into docs/performance.md, or into PAGE")
    options = parser.parse_args()
    for name in options.tables:
        if name not in NAMES:
            parser.error(f"there is no table '{name}'; choose from {', '.join(NAMES)}")
        if name in TABLES and TABLES[name].needs and not getattr(options, TABLES[name].needs):
            parser.error(f"the table '{name}' needs --{TABLES[name].needs}")
    if options.write and options.rows:
        parser.error("--write replaces whole tables, so it cannot go with --rows")
    for path in filter(None, (options.tour, options.write)):
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if not os.access(GNU_TIME, os.X_OK):
        parser.error(f"peak memory is measured by GNU time, and {GNU_TIME} is missing")
    try:
        options.rows = re.compile(options.rows)
    except re.error as error:
        parser.error(f"--rows: {error}")
    return options


def write_section(page: Path, name: str, text: str) -> None:
    staged = page.with_name(page.name + ".new")
    staged.write_text(replace_section(page.read_text("utf-8"), name, text), "utf-8")
    staged.replace(page)


def main() -> int:
    options = parse_options()
    measured = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.gradus, Path(folder), options.runs, options.limit, nusmv=options.nusmv,
                      tour=options.tour and options.tour.resolve(), baseline=options.baseline,
                      mutants=options.mutants, tchecker=options.tchecker)
        machine = describe_machine(bench)
        print(machine)
        for name in options.tables or NAMES:
            table, start = TABLES.get(name), time.monotonic()
            if table is None:
                text = "" if options.rows.pattern else measure_server(bench)
            elif table.needs and not getattr(options, table.needs):
                continue
            else:
                text = measure_table(name, table, bench, options.rows)
            measured.append(text)
            if text:
                print(f"({name} took {time.monotonic() - start:.0f} s)", file=sys.stderr)
            if options.write and name not in UNPUBLISHED:
                write_section(options.write, "machine", machine)
                write_section(options.write, name, text)
    if not any(measured):
        print(f"error: no row matches '{options.rows.pattern}'", file=sys.stderr)
        return 2
    return 1 if any(judge(False) in text for text in measured) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ValueError, RuntimeError, subprocess.CalledProcessError) as problem:
        print(f"error: {problem}", file=sys.stderr)
        sys.exit(2)
