"""The benchmark's own logic. Nothing here depends on how fast gradus is."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path
from unittest import mock

import bench
import suites
import tables
import tchecker
from families import FAMILIES, GRADED_FAMILIES
from generate import generate
from markdown import replace_section
from measure import PHASES, Bench, Run
from stress import STRESS
from timed_families import TIMED_FAMILIES

GRADUS = os.environ["GRADUS"]


def giving(*runs):
    return mock.Mock(check=mock.Mock(side_effect=runs))


class BenchTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.bench = Bench(GRADUS, Path(folder.name), runs=1)

    def test_only_the_families_meant_to_be_wrong_are_refused(self):
        wrong = {"unclosed-parentheses", "syntax-errors", "name-errors"}
        for family in [*FAMILIES, *GRADED_FAMILIES, *STRESS]:
            with self.subTest(family):
                run = subprocess.run([GRADUS, "check", self.bench.model(f"{family} 12")],
                                     capture_output=True, check=False)
                self.assertIn(run.returncode, [2] if family in wrong else [0, 1], run.stderr)

    def test_the_timed_protocols_hold_unless_they_are_broken(self):
        for family in TIMED_FAMILIES:
            with self.subTest(family):
                self.assertEqual(self.bench.check(f"{family} 3").status, int("broken" in family))

    def test_tchecker_must_agree_and_take_three_times_as_long(self):
        for ours, reachable, verdict in ((Run(0, 1, 300), "false", "met"),
                                         (Run(0, 1.1, 1), "false", "**missed**"),
                                         (Run(0, 1, 301), "false", "**missed**"),
                                         (Run(0, 1, 1), "true", "**missed**"),
                                         (Run(3, 1, 1), "false", "**missed**")):
            theirs = Run(0, 3, 1, f"REACHABLE {reachable}\n")
            with mock.patch.object(self.bench, "compare", return_value=[ours, theirs]):
                self.assertEqual(tchecker.race("fischer 9", self.bench)[-1], verdict)

    def test_the_call_graph_has_its_stated_size(self):
        words = [line.split()[0] for line in generate("callgraph", 600).splitlines()]
        self.assertEqual(words.count("machine"), 600)
        self.assertEqual(sum(map(words.count, ("entry", "state", "exit"))), 16000)
        self.assertEqual(words.count("spec"), 1500)

    def test_a_check_reports_every_phase(self):
        run = self.bench.check("examples/retry.shsm")
        self.assertEqual(run.status, 1)
        self.assertEqual(set(run.phases), set(PHASES))

    def test_peak_memory_is_the_programs_own(self):
        self.assertGreater(self.bench.measure([sys.executable, "-c", "b'x' * 10**8"]).megabytes, 100)
        self.assertLess(self.bench.measure(["true"]).megabytes, 10)

    def test_a_run_is_stopped_at_the_limit(self):
        self.bench.limit = 0.05
        self.assertIsNone(self.bench.measure(["sleep", "100"]).status)

    def test_a_target_is_met_only_by_a_decided_run_within_both_bounds(self):
        self.assertEqual(tables.speed("flat 3000", giving(Run(1, 0.039, 399)))[-1], "met")
        for run in Run(1, 0.041, 1), Run(1, 0.01, 401), Run(2, 0.01, 1), Run(-11, 0.01, 1):
            self.assertEqual(tables.speed("flat 3000", giving(run))[-1], "**missed**")

    def test_scaling_allows_a_factor_of_twelve(self):
        for large, verdict in ((Run(0, 12, 12), "met"), (Run(0, 13, 1), "**missed**"),
                               (Run(0, 1, 13), "**missed**"), (Run(None, 2), "**missed**")):
            self.assertEqual(tables.scaling("deep 1", giving(Run(0, 1, 1), large))[-1], verdict)

    def test_a_baseline_allows_a_tenth_more_time_and_memory(self):
        for ours, verdict in ((Run(0, 1.09, 109), "met"), (Run(0, 1.11, 100), "**missed**"),
                              (Run(0, 1, 111), "**missed**"), (Run(2, 0.1, 1), "**missed**")):
            both = mock.Mock(compare=mock.Mock(return_value=[ours, Run(0, 1, 100)]))
            self.assertEqual(tables.baseline("deep 1", both)[-1], verdict)

    def test_a_refusal_has_one_second_and_a_crash_none(self):
        for run, verdict in ((Run(2, 0.9), "met"), (Run(2, 1.1), "**missed**"),
                             (Run(-11, 0.1), "**missed**")):
            self.assertEqual(tables.limits("deep 1", giving(run))[-1], verdict)

    def test_a_suite_must_catch_enough_and_fail_nothing_correct(self):
        good = dict(mutants=100, caught=98, byOutputs=90, correctRuns=100, skips=5, failures=0)
        self.assertEqual(suites.mutation_cells(Counter(good), True)[-1], "met")
        for worse in dict(caught=97), dict(byOutputs=89), dict(skips=6), dict(failures=1):
            self.assertEqual(suites.mutation_cells(Counter(good | worse), True)[-1], "**missed**")

    def test_the_page_has_a_place_for_every_table(self):
        page = bench.PAGE.read_text("utf-8")
        for name in {"machine", *bench.NAMES} - bench.UNPUBLISHED:
            self.assertIn(f"<!-- bench:{name} -->\n\\1\n<!-- /bench -->",
                          replace_section(page, name, "\\1"))
        self.assertRaises(ValueError, replace_section, page, "absent", "")

    def test_writing_replaces_the_measured_table_and_nothing_else(self):
        page = Path(shutil.copy(bench.PAGE, self.bench.scratch))
        table = tables.Table(["Model", "Value"], [("one", lambda _: ["42"])])
        arguments = ["bench", "speed", "--gradus", GRADUS, "--write", str(page)]
        with mock.patch.dict(tables.TABLES, speed=table), mock.patch("sys.argv", arguments):
            self.assertEqual(bench.main(), 0)
        expected = replace_section(bench.PAGE.read_text("utf-8"), "speed",
                                   "| Model | Value |\n|---|---|\n| `one` | 42 |")
        self.assertEqual(page.read_text("utf-8"),
                         replace_section(expected, "machine", bench.describe_machine(self.bench)))


if __name__ == "__main__":
    unittest.main(buffer=True)
