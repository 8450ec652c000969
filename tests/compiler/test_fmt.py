"""`gradus fmt`, run as a user runs it."""

import os
import subprocess

import pytest

UNTIDY = "machine M{\r\nentry é;// café\r\n}"
TIDY = "machine M {\r\n  entry é;  // café\r\n}\r\n"


def fmt(*words, stdin=b""):
    command = [os.environ["GRADUS"], "fmt", *map(str, words)]
    return subprocess.run(command, input=stdin, capture_output=True, timeout=120, check=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_formats_in_place_in_the_same_encoding(tmp_path, encoding):
    model = tmp_path / "m.shsm"
    model.write_bytes(UNTIDY.encode(encoding))
    assert fmt(model).returncode == 0
    assert model.read_bytes() == TIDY.encode(encoding)
    assert os.listdir(tmp_path) == ["m.shsm"]


def test_check_lists_untidy_files_and_changes_nothing(tmp_path):
    (tmp_path / "a.shsm").write_bytes(UNTIDY.encode())
    (tmp_path / "b.shsm").write_bytes(TIDY.encode())
    done = fmt("--check", tmp_path)
    assert (done.returncode, done.stdout.decode()) == (1, f"{tmp_path}/a.shsm is not formatted\n")
    assert (tmp_path / "a.shsm").read_bytes() == UNTIDY.encode()
    assert fmt("--check", tmp_path / "b.shsm").returncode == 0


def test_a_tidy_file_is_not_written(tmp_path):
    model = tmp_path / "m.shsm"
    model.write_bytes(TIDY.encode())
    os.utime(model, (1, 1))
    assert fmt(model).stdout == b""
    assert model.stat().st_mtime == 1


def test_a_broken_file_is_untouched_and_the_others_are_formatted(tmp_path):
    (tmp_path / "a.shsm").write_text("prop  p")
    (tmp_path / "b.shsm").write_text("prop  p;")
    done = fmt(tmp_path, tmp_path / "gone.shsm")
    assert done.returncode == 2
    assert b"a.shsm:1:8" in done.stderr
    assert b"gone.shsm: no such file" in done.stderr
    assert (tmp_path / "a.shsm").read_text() == "prop  p"
    assert (tmp_path / "b.shsm").read_text() == "prop p;\n"


def test_a_link_stays_a_link_and_the_file_keeps_its_permissions(tmp_path):
    model, link = tmp_path / "m.shsm", tmp_path / "link.shsm"
    model.write_text("prop  p;")
    model.chmod(0o640)
    link.symlink_to(model)
    assert fmt(link).returncode == 0
    assert link.is_symlink()
    assert (model.read_text(), model.stat().st_mode & 0o777) == ("prop p;\n", 0o640)


@pytest.mark.parametrize("text", [UNTIDY, TIDY])
def test_standard_input_goes_to_standard_output(text):
    assert fmt("-", stdin=text.encode()).stdout == TIDY.encode()
