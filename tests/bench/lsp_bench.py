#!/usr/bin/env python3
"""Measures the language server as an editor sees it, and prints one Markdown table.

Usage: lsp_bench.py GRADUS
"""

import re
import sys
import tempfile
import time
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lsp"))

from lsp_client import Client, Document  # noqa: E402
from lsp_models import ROOT, endless, layered  # noqa: E402
from rich_families import philosophers  # noqa: E402

Row = tuple[str, str, str]
SAMPLES = 100
SLOW_SAMPLES = 40  # Where each takes about a second.
SAVES = 1000
EXAMPLES = ["dhcp.shsm", "payment.shsm", "retry.shsm", "tcp.shsm"]


def started(program: str, text: str) -> Document:
    client = Client(program)
    client.initialize()
    return client.open("untitled:model", text)


def spread(seconds: list[float]) -> str:
    ordered = sorted(seconds)
    median, high = (1000 * ordered[int(share * len(ordered))] for share in (0.5, 0.95))
    return f"{high:.1f} ms (median {median:.1f})"


def edit_and_save(document: Document, number: int, meaning: bool) -> float:
    """The time from an edit and its save to the last verdict and the diagnostics.

    An edit of meaning renames an event, or else a state, after which no result can be reused.
    """
    before = {spec["resultId"] for spec in document.checked().values()}
    document.client.log = [message for message in document.client.log if "method" not in message]
    event = re.search(r"^[^/\n]*-> [\w.]+ on ", document.text, re.MULTILINE)
    if meaning and event is None:
        state = re.search(r"\bstate (x\d+_)?(\w+)", document.text)
        renamed = re.sub(rf"\b{state[1] or ''}{state[2]}\b", f"x{number}_{state[2]}", document.text)
        document.splice(0, len(document.text), renamed)
    elif meaning:
        at = event.end()
        document.splice(at, at + re.match(r"(x\d+_)?", document.text[at:]).end(), f"x{number}_")
    else:
        document.splice(0, 0, "// A note.\n")
    start = time.perf_counter()
    document.save()
    after = {spec["resultId"] for spec in document.checked().values()}
    elapsed = time.perf_counter() - start
    assert after.isdisjoint(before) if meaning else after == before
    return elapsed


def save_latency(program: str, text: str, meaning: bool = True) -> str:
    document = started(program, text)
    times = [edit_and_save(document, number, meaning) for number in range(SAMPLES)]
    document.client.shut_down()
    return spread(times)


def verdict_latency(program: str, text: str) -> str:
    """From an edit to one machine and its save to the last verdict, which comes before the counts and traces."""
    document = started(program, text)
    places = [found.end() for found in re.finditer(r"-> \w+ on ", text)]
    times = []
    for number in range(SLOW_SAMPLES):
        before = {spec["resultId"] for spec in document.checked().values()}
        document.client.log = [message for message in document.client.log if "method" not in message]
        at = places[number * len(places) // SLOW_SAMPLES]
        document.splice(at, at + 1, "x")
        start = time.perf_counter()
        document.save()
        after = document.published(lambda results: not any(s["stale"] or s["pending"] for s in results["specs"]))
        times.append(time.perf_counter() - start)
        assert all(s["verdict"] in ("holds", "fails") and s["resultId"] not in before for s in after.values())
    document.client.shut_down()
    return spread(times)


def typing_latency(program: str, text: str, models: int) -> str:
    """From a key to its diagnostics, while the workspace's closed models are being checked."""
    with tempfile.TemporaryDirectory() as folder:
        for number in range(models):
            Path(folder, f"{number}.shsm").write_text(text)
        client = Client(program)
        client.initialize(folder=Path(folder))
        document = client.open("untitled:model", text)
        document.checked()
        times = []
        for number in range(SAMPLES):
            time.sleep(0.35 if number % 5 == 0 else 0.05)  # The background works in the longer pauses.
            document.splice(0, 0, " ")
            start = time.perf_counter()
            document.published()
            times.append(time.perf_counter() - start)
        client.shut_down()
    return spread(times)


def hover_latency(program: str) -> str:
    document = started(program, endless())
    document.published(lambda results: results["specs"][0]["verdict"] == "holds")
    place = document.position("z {tick}")
    times = []
    for _ in range(SAMPLES):
        time.sleep(0.005)
        start = time.perf_counter()
        document.request("hover", position=place)
        times.append(time.perf_counter() - start)
    assert document.gradus("results")["checking"]
    document.client.shut_down()
    return spread(times)


def resident_megabytes(document: Document) -> float:
    status = Path(f"/proc/{document.client.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024


def memory_over_saves(program: str, text: str) -> str:
    document = started(program, text)
    marks = []
    for number in range(1, SAVES + 1):
        edit_and_save(document, number, meaning=True)
        if number in (SAVES // 10, SAVES // 2, SAVES):
            marks.append(f"{resident_megabytes(document):.1f} MB after {number:,}")
    document.client.shut_down()
    return ", ".join(marks)


def measure(program: str) -> list[Row]:
    rows = [(f"Save to all verdicts, {name}", "20 ms", save_latency(program, (ROOT / "examples" / name).read_text()))
            for name in EXAMPLES]
    large = layered(100)
    return rows + [
        ("Save to all verdicts, `philosophers 10`", "50 ms", save_latency(program, philosophers(10))),
        ("Save to all verdicts, `layered 100`", "200 ms", save_latency(program, large)),
        ("The same after adding a comment", "", save_latency(program, large, meaning=False)),
        (f"Save to all verdicts, `layered 1400` ({SLOW_SAMPLES} saves)", "300 ms",
         verdict_latency(program, layered(1400))),
        ("Key to diagnostics, `layered 10`", "", typing_latency(program, layered(10), 0)),
        ("The same among 1,000 closed models", "no slower", typing_latency(program, layered(10), 1000)),
        ("Hover during a long check", "20 ms", hover_latency(program)),
        (f"Memory over {SAVES:,} saves of `layered 10`", "flat", memory_over_saves(program, layered(10))),
    ]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"| Language server (95th percentile of {SAMPLES}) | Target | Measured |\n|---|---|---|")
    for row in measure(sys.argv[1]):
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
