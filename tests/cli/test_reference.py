"""docs/command-line.md against the program's own help."""

import re
import subprocess

from conftest import ROOT


def test_the_reference_lists_exactly_the_options_of_each_command(gradus):
    def help_of(*words):
        return subprocess.run([gradus, *words, "--help"], capture_output=True, text=True).stdout

    page = (ROOT / "docs" / "command-line.md").read_text("utf-8")
    sections = dict(re.findall(r"^## gradus (\w+)\n(.*?)(?=^## |\Z)", page, re.M | re.S))
    commands = re.findall(r"^  (\w+) ", help_of().split("Subcommands:")[1].split("\n\n")[0], re.M)
    assert commands == list(sections)
    for command in commands:
        offered = set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", help_of(command), re.M)) - {"--help"}
        cells = " ".join(re.findall(r"^\| (`-.*?) \|", sections[command], re.M))
        assert set(re.findall(r"--[\w-]+", cells)) == offered, command
