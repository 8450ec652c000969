"""Runs the program that GRADUS names, in a folder with the examples and a model of odd names."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ODD_MODEL = r"""machine M {
  entry "</script><img src=x onerror=document.title='run'>";
  final "😀 ]]> &amp; {0} [a](b)" {bad};
  "</script><img src=x onerror=document.title='run'>" -> "😀 ]]> &amp; {0} [a](b)" on "<!--";
  state unused;
}
spec "<b>\"odd\"</b>": AG !bad;
"""


@pytest.fixture
def gradus():
    return str(Path(os.environ["GRADUS"]).resolve())


@pytest.fixture
def folder(tmp_path):
    for name in ("retry.shsm", "payment.shsm"):
        shutil.copy(ROOT / "examples" / name, tmp_path)
    (tmp_path / "odd é#.shsm").write_text(ODD_MODEL, "utf-8")
    (tmp_path / "broken.shsm").write_text("machine M { entry a; a -> b; }")
    return tmp_path


@pytest.fixture
def check(gradus, folder):
    def run(*words, status):
        done = subprocess.run([gradus, "check", *words], cwd=folder, capture_output=True,
                              encoding="utf-8", timeout=120)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
