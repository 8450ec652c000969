"""`--const`, and a `--root` with arguments, in every command that takes them."""

import subprocess

import pytest

MODEL = """const N = 2;
machine Count(limit) {
  var n : 0..limit = 0;
  entry a;
  final z;
  a -> a when n < limit on tick do n = n + 1;
  a -> z when n == limit emit full[n];
}
spec small for Count(N): AG n <= 2;
spec one for Count(1): AF @z;
"""


@pytest.fixture
def run(gradus, tmp_path):
    (tmp_path / "m.shsm").write_text(MODEL)
    (tmp_path / "three.log").write_text("1 tick\n2 tick\n3 tick\n")
    return lambda *words: subprocess.run([gradus, *words], cwd=tmp_path, capture_output=True,
                                         encoding="utf-8", timeout=120)


def test_the_last_value_of_a_constant_decides_the_verdict(run):
    assert run("check", "m.shsm").returncode == 0
    assert run("check", "--const", "N=3", "m.shsm").returncode == 1
    assert run("check", "--const", "N=3", "--const", "N=1", "m.shsm").returncode == 0


@pytest.mark.parametrize("words, shown", [
    (["simulate", "--seed", "1", "m.shsm"], "full[3]"),
    (["testgen", "--cover", "transitions", "m.shsm"], "full[3]"),
    (["export", "--format", "dot", "--flat", "m.shsm"], "n = 3"),
    (["replay", "m.shsm", "three.log"], "allows the log"),
])
def test_every_command_takes_a_constant_and_a_root_with_arguments(run, words, shown):
    done = run(*words, "--const", "N=3", "--root", "Count( 3 )")
    assert done.returncode == 0, done.stderr
    assert shown in done.stdout


@pytest.mark.parametrize("words, cause", [
    (["check", "--const", "M=3"], "no constant is named `M`; there are: N"),
    (["simulate", "--const", "M=3"], "no constant is named `M`; there are: N"),
    (["check", "--const", "N"], "'N' is not NAME=VALUE"),
    (["simulate", "--root", "Count"], "there are: Count(2), Count(1)"),
    (["simulate", "--root", "Count(7)"], "there are: Count(2), Count(1)"),
])
def test_a_wrong_constant_or_root_is_refused_with_the_right_ones(run, words, cause):
    done = run(*words, "m.shsm")
    assert done.returncode == 2
    assert cause in done.stderr
