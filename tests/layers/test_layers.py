"""The rules about includes that the build cannot enforce."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ROOMS = {path.parent.name for path in (ROOT / "checker").glob("*/CMakeLists.txt")}


def includes_in(folder):
    """Each source file, with each path that it includes."""
    return [(source.relative_to(ROOT).as_posix(), path)
            for source in (ROOT / folder).rglob("*.[ch]pp")
            for path in re.findall(r'^\s*#\s*include\s*["<]([^">]+)', source.read_text("utf-8"), re.M)]


def part_of(path):
    return path.split("/")[1] if path.startswith("gradus/") else None


@pytest.mark.parametrize("folder", ["cli", "lsp"])
def test_a_front_end_sees_the_checker_only_through_its_face(folder):
    includes = includes_in(folder)
    assert "semantics" in ROOMS and any(part_of(path) == "checker" for _, path in includes)
    assert [(source, path) for source, path in includes
            if part_of(path) in ROOMS or path.startswith("../") and "/checker/" in path] == []


def test_the_oracle_reads_only_the_ir():
    assert {part_of(path) for _, path in includes_in("tests/oracle")} == {None, "ir", "oracle"}
