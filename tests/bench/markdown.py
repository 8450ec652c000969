"""Measurements as Markdown, and putting tables into a page."""

import re
from collections.abc import Sequence

from measure import Run


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.3g} s" if seconds < 1000 else f"{seconds:.0f} s"
    return f"{seconds * 1000:.1f} ms" if seconds < 0.01 else f"{seconds * 1000:.0f} ms"


def time_of(run: Run) -> str:
    return f"over {duration(run.seconds)}" if run.status is None else duration(run.seconds)


def memory_of(run: Run) -> str:
    return "" if run.status is None else f"{run.megabytes:,.0f} MB"


def outcome_of(run: Run) -> str:
    """What the exit status of `gradus check` says."""
    words = {None: "stopped", 0: "decided", 1: "decided", 2: "refused", 3: "out of budget"}
    return words.get(run.status, "crashed")


def judge(met: bool) -> str:
    return "met" if met else "**missed**"


def table_row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cells) + " |"


def table_head(cells: Sequence[str]) -> str:
    return table_row(cells) + "\n|" + "---|" * len(cells)


def replace_section(page: str, name: str, text: str) -> str:
    """Puts the text between the page's `<!-- bench:NAME -->` and the next `<!-- /bench -->`."""
    pattern = rf"(<!-- bench:{re.escape(name)} -->\n).*?(<!-- /bench -->)"
    page, count = re.subn(pattern, lambda match: f"{match[1]}{text}\n{match[2]}", page, flags=re.S)
    if count != 1:
        raise ValueError(f"the page needs exactly one <!-- bench:{name} --> section")
    return page
