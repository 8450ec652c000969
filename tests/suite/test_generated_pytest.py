"""Generates pytest suites with the program that GRADUS names, and runs them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
EXAMPLES = HERE.parent.parent / "examples"

ECHO = """
import pytest

class Echo:
    def reset(self, machine): self.at, self.outputs = "start", []
    def send(self, event): self.at, self.outputs = event, [event]
    def take_outputs(self): return self.outputs
    def state(self): return [self.at]

@pytest.fixture
def adapter(): return Echo()
"""


def run_suite(folder, model, cover="transitions", *options):
    subprocess.run([os.environ["GRADUS"], "testgen", "--cover", cover, "--format", "pytest",
                    *options, "--output", folder / "test_model.py", model], check=True)
    return subprocess.run([sys.executable, "-B", "-m", "pytest", "-q", "-rs", "-W", "error"],
                          cwd=folder, capture_output=True, text=True, check=False)


@pytest.fixture
def sender(tmp_path):
    return shutil.copytree(EXAMPLES / "sender", tmp_path / "sender")


@pytest.mark.parametrize("cover", ["transitions", "specs", "faults"])
def test_the_sender_passes(sender, cover):
    done = run_suite(sender, EXAMPLES / "retry.shsm", cover)
    assert done.returncode == 0 and "skipped" not in done.stdout, done.stdout


@pytest.mark.parametrize("bug", [">= TIMEOUT", "> TIMEOUT + 1"])
def test_a_wrong_timeout_fails(sender, bug):
    source = sender / "sender.py"
    source.write_text(source.read_text().replace("> TIMEOUT", bug))
    done = run_suite(sender, EXAMPLES / "retry.shsm")
    assert done.returncode == 1 and "The model does not allow this" in done.stdout, done.stdout


def test_odd_names_stay_strings(tmp_path):
    (tmp_path / "conftest.py").write_text(ECHO)
    assert "5 passed" in run_suite(tmp_path, HERE / "data" / "odd.shsm").stdout


def test_another_allowed_choice_is_inconclusive(tmp_path):
    (tmp_path / "conftest.py").write_text(ECHO)
    model = tmp_path / "choice.shsm"
    model.write_text("machine M { entry start; final go, other;"
                     "start -> go on go emit go; start -> other on go; }")
    assert "1 passed, 1 skipped" in run_suite(tmp_path, model).stdout


TIMER = """
import pytest

class Timer:
    def reset(self, machine): self.at, self.outputs = "a", []
    def advance_to(self, time):
        if self.at == "a" and time >= {}: self.at, self.outputs = "b", ["p"]
    def send(self, event): self.at = "c"
    def take_outputs(self):
        outputs, self.outputs = self.outputs, []
        return outputs
    def state(self): return [self.at]

@pytest.fixture
def adapter(): return Timer()
"""


@pytest.mark.parametrize("time, verdict", [(1, "1 passed"), (2, "1 passed"), (4, "1 failed")])
def test_the_script_branches_at_a_window(tmp_path, time, verdict):
    (tmp_path / "conftest.py").write_text(TIMER.format(time))
    model = tmp_path / "window.shsm"
    model.write_text("machine M { clock t; entry a; state b; final c;"
                     "a -> b when t >= 1 & t <= 3 emit p; b -> c on go; }")
    assert verdict in run_suite(tmp_path, model).stdout


def test_the_run_says_how_many_goals_it_exercised_and_a_switch_makes_a_skip_fail(tmp_path, monkeypatch):
    (tmp_path / "conftest.py").write_text(ECHO)
    model = tmp_path / "choice.shsm"
    model.write_text("machine M { entry start; final go, other;"
                     "start -> go on go emit go; start -> other on go; }")
    assert "1 of 2 goals exercised" in run_suite(tmp_path, model).stdout
    assert "1 failed, 1 passed" in run_suite(tmp_path, model, "transitions", "--fail-on-skip").stdout
    monkeypatch.setenv("GRADUS_FAIL_ON_SKIP", "1")
    assert "1 failed, 1 passed" in run_suite(tmp_path, model).stdout


LAMPS = """
import pytest

class Lamps:
    def reset(self, machine): self.lit, self.presses = False, 0
    def send(self, event): self.lit, self.presses = not self.lit, min(self.presses + 1, 2)
    def take_outputs(self): return []
    {}

@pytest.fixture
def adapter(): return Lamps()
"""
ACTIVE = 'def active(self): return [[lamp, "On" if {} else "Off"] for lamp in "ba"]'


@pytest.mark.parametrize("method, verdict", [
    ("", "passed"),
    (ACTIVE.format("self.lit"), "passed"),
    (ACTIVE.format('self.lit and lamp == "a"'), "failed"),
    ('def values(self): return {"a.presses": self.presses}', "passed"),
    ('def values(self): return {"a.presses": self.presses % 2}', "failed"),
    ('def values(self): return {"presses": self.presses}', "failed"),
])
def test_an_adapter_shows_as_much_as_it_likes(tmp_path, method, verdict):
    (tmp_path / "conftest.py").write_text(LAMPS.format(method))
    model = tmp_path / "lamps.shsm"
    model.write_text("machine Lamp { var presses : 0..2 = 0; entry Off; state On;"
                     "Off -> On on press do presses = min(presses + 1, 2);"
                     "On -> Off on press do presses = min(presses + 1, 2); }"
                     "parallel Both { box a : Lamp; box b : Lamp; }")
    assert f"1 {verdict}" in run_suite(tmp_path, model).stdout
