#!/usr/bin/env python3
"""Runs the commands and models of Markdown pages, and follows their links to local files.

Usage: run_docs.py GRADUS PAGE...

CONTRIBUTING.md says which blocks run, and how.
"""

import difflib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
CLAIM = re.compile(r"^(?:timed )?spec (\w+)[^;]*; *// (holds|fails)(?:, count (\w+))?", re.MULTILINE)
SEPARATOR = "\x1e"


@dataclass
class Block:
    line: int
    language: str
    options: dict[str, str]
    text: str


def blocks_of(page: str) -> Iterator[Block]:
    for fence in FENCE.finditer(page):
        language, *words = fence[3].split() or [""]
        options = {key: value for key, _, value in (word.partition("=") for word in words)}
        yield Block(page.count("\n", 0, fence.start()) + 1, language, options,
                    textwrap.dedent(fence[4]) if fence[1] else fence[4])


def lines_of(text: str) -> list[str]:
    return [line.rstrip() for line in text.rstrip().splitlines()]


def matches(expected: list[str], actual: list[str]) -> bool:
    """A line that is only `...` stands for any lines, and `...` within a line for any text."""
    reached = {0}
    for line in expected:
        if line.strip() == "...":
            reached = set(range(min(reached, default=len(actual) + 1), len(actual) + 1))
        else:
            pattern = re.compile(".*".join(map(re.escape, line.split("..."))))
            reached = {i + 1 for i in reached if i < len(actual) and pattern.fullmatch(actual[i])}
    return len(actual) in reached


def commands_of(transcript: str) -> list[tuple[str, str]]:
    """Each command, with the lines that continue it, and the output shown under it."""
    parts = re.split(r"^\$ ((?:.*\\\n)*.*)\n", transcript, flags=re.MULTILINE)
    return list(zip(parts[1::2], parts[2::2]))


class Reader:
    """Someone who follows one page in a new folder."""

    def __init__(self, gradus: Path, folder: Path) -> None:
        self.folder = folder / "work"
        shutil.copytree(EXAMPLES, self.folder / "examples")
        tools = folder / "bin"
        tools.mkdir()
        (tools / "gradus").symlink_to(gradus.resolve())
        (tools / "python3").symlink_to(sys.executable)
        self.environment = os.environ | {
            "PATH": os.pathsep.join([str(tools), str(Path(sys.executable).parent),
                                     os.environ["PATH"]]),
            "LC_ALL": "C.UTF-8", "COLUMNS": "80"}

    def shell(self, script: str, stdin: str = "") -> str:
        return subprocess.run(["bash", "-c", script], input=stdin, cwd=self.folder, timeout=300,
                              env=self.environment, encoding="utf-8", errors="replace", check=False,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout

    def follow(self, block: Block) -> Iterator[str]:
        """Yields what is wrong with the block."""
        if name := block.options.get("file") or block.options.get("append"):
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("w" if "file" in block.options else "a", encoding="utf-8") as file:
                file.write(block.text)
        if block.language == "console":
            yield from self.run_transcript(block.text)
        elif block.language == "shsm" and "fragment" not in block.options:
            yield from self.check_model(block, name)

    def run_transcript(self, transcript: str) -> Iterator[str]:
        commands = commands_of(transcript)
        if not commands:
            yield "a console block needs a line that starts with `$ `"
        script = f"mark() {{ local status=$?; printf '{SEPARATOR}'; return $status; }}\n"
        outputs = self.shell(script + "".join(f"{c}\nmark\n" for c, _ in commands)).split(SEPARATOR)
        if len(outputs) <= len(commands):
            yield f"the shell ended early:\n{outputs[-1]}"
        for (command, shown), output in zip(commands, outputs):
            if not matches(lines_of(shown), lines_of(output)):
                yield "\n".join([f"$ {command}", *difflib.unified_diff(
                    lines_of(shown), lines_of(output), "the page", "the program", lineterm="")])

    def check_model(self, block: Block, saved_as: str | None) -> Iterator[str]:
        report = json.loads(self.shell(
            f"gradus check --format json {shlex.quote(saved_as or '-')} 2>/dev/null", block.text))
        codes = [diagnostic["code"] for diagnostic in report["diagnostics"]]
        if not block.options:
            yield from (f"line {d['line']} of the model: {d['message']}"
                        for d in report["diagnostics"] if d["severity"] == "error")
        if "code" in block.options and block.options["code"] not in codes:
            yield f"the model should give {block.options['code']}, and gives {codes}"
        specs = {spec["name"]: spec for spec in report["specs"]}
        for name, verdict, count in CLAIM.findall(block.text):
            if name not in specs:
                yield f"{name} was not checked: {codes}"
            elif specs[name]["verdict"] != verdict:
                yield f"{name} {specs[name]['verdict']}"
            elif count and count != (actual := specs[name]["evidence"][0]["count"]):
                yield f"the count of {name} is {actual}"


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> Iterator[str]:
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text("utf-8")))
    for link in re.findall(r"\]\(([^):\s]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and target.suffix == ".md"
                                   and anchor not in anchors_of(target)):
            yield f"{page}: the link to {link} leads nowhere"


def problems_of(gradus: Path, page: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        reader = Reader(gradus, Path(folder))
        return [f"{page}:{block.line}: {problem}" for block in blocks_of(page.read_text("utf-8"))
                for problem in reader.follow(block)] + list(broken_links(page))


def main(gradus: str, pages: list[str]) -> int:
    failed = 0
    for page in pages:
        if problems := problems_of(Path(gradus), Path(page)):
            failed += 1
            print(*problems, sep="\n\n", end="\n\n")
    print(f"{len(pages) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], sys.argv[2:]))
