"""On every system, a command prints what it does on this one."""

from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
MODELS = sorted(path.name for path in EXAMPLES.glob("*.shsm"))


@pytest.fixture(params=["windows", "arm"])
def agrees(request, native):
    def compare(*arguments, statuses=(0,), stdin=b""):
        expected = native.run(*arguments, cwd=EXAMPLES, stdin=stdin)
        assert expected[0] in statuses and expected[1] != ""
        other = request.getfixturevalue(request.param)
        # Progress, which goes to standard error, depends on the speed.
        assert other.run(*arguments, cwd=EXAMPLES, stdin=stdin)[:2] == expected[:2]

    return compare


@pytest.mark.parametrize("model", MODELS)
def test_check(agrees, model):
    agrees("check", model, statuses=(0, 1))


@pytest.mark.parametrize("arguments", [
    "testgen retry.shsm",
    "testgen --cover specs --format gtest retry.shsm",
    "testgen --cover pairs --format pytest retry.shsm",
    "simulate --seed 7 --steps 30 retry.shsm",
    "export --format smv retry.shsm",
])
def test_other_command(agrees, arguments):
    agrees(*arguments.split())


def test_the_deepest_formula_fits_the_stack(agrees):
    text = f"machine M {{ entry a {{p}}; a -> a; }} spec s: {'(' * 999}p{')' * 999};"
    agrees("check", "-", stdin=text.encode())
