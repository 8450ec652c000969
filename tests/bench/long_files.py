"""Long logs for `gradus replay`, and long diagrams for `gradus import`."""

import json
import random
from collections.abc import Iterator
from datetime import datetime, timedelta

from markdown import judge, memory_of, time_of
from measure import Bench

LINES_A_SECOND = 1_000_000
IMPORT_SECONDS = 2

LINK = """machine Link {
  clock t;
  entry Idle;
  state Wait;
  Idle -> Wait on request emit message reset t;
  Wait -> Idle on ack when t <= 2;
  Wait -> Idle when t > 2;
}
"""


def events(lines: int) -> Iterator[tuple[int, str]]:
    """A run of LINK in milliseconds, in which one request of ten times out unseen."""
    draw = random.Random(1).random
    now = 0
    while lines > 0:
        now += int(draw() * 3000)
        lap = [(now, "request"), (now, "message")]
        if draw() < 0.9 or lines == 3:
            now += int(draw() * 2000)
            lap.append((now, "ack"))
        else:
            now += 2001
        yield from lap
        lines -= len(lap)


def log_lines(kind: str, lines: int) -> Iterator[str]:
    start = datetime(2026, 1, 1)
    yield {"csv": "timestamp,host,event\n", "ms": "time_ms,event\n"}.get(kind, "")
    for time, event in events(lines):
        if kind == "csv":
            yield f"{(start + timedelta(milliseconds=time)).isoformat()}Z,node1,{event}\n"
        elif kind == "ms":
            yield f"{time},{event}\n"
        elif kind == "jsonl":
            yield f'{{"time":{time / 1000},"level":"info","event":"{event}"}}\n'
        else:
            yield f"{time / 1000} {event}\n"


def replay(name: str, bench: Bench) -> list[str]:
    kind, size = name.split()
    model, log = bench.scratch / "link.shsm", bench.scratch / f"{kind}-{size}.log"
    model.write_text(LINK, "utf-8")
    with log.open("w", encoding="utf-8") as file:
        file.writelines(log_lines(kind, int(size)))
    run = bench.measure([bench.gradus, "replay", "--model-unit", "s", str(model), str(log)])
    log.unlink()
    rate = int(size) / run.seconds
    return [time_of(run), f"{rate / 1e6:.1f} million", memory_of(run),
            judge(run.status == 0 and rate >= LINES_A_SECOND)]


def diagram(kind: str, lines: int) -> str:
    """A ring of states with a chord from each. But for GraphWalker, each 20 are in a composite."""
    states = lines // 3
    pick = random.Random(1).randrange
    arrows = [(a, b) for a in range(states) for b in ((a + 1) % states, pick(states))]
    if kind == "graphwalker":
        vertices = ",\n".join(json.dumps({"id": f"n{a}", "name": f"s{a}"}) for a in range(states))
        edges = ",\n".join(json.dumps({"name": f"e{b % 50}", "guard": f"n < {a % 9}", "actions": ["n++"],
                                       "sourceVertexId": f"n{a}", "targetVertexId": f"n{b}"})
                           for a, b in arrows)
        return f'{{"models":[{{"startElementId":"n0","vertices":[{vertices}],"edges":[{edges}]}}]}}'
    text = ["stateDiagram-v2" if kind == "mermaid" else "@startuml"]
    for first in range(0, states, 20):
        inside = (f"state s{a}" for a in range(first, min(first + 20, states)))
        text += [f"state C{first} {{", *inside, f"[*] --> s{first}", "}"]
    text += ["[*] --> C0", *(f"s{a} --> s{b} : e{b % 50} [ok()] / act{a % 7}()" for a, b in arrows)]
    return "\n".join(text)


def import_diagram(name: str, bench: Bench) -> list[str]:
    kind, size = name.split()
    path = bench.scratch / f"{kind}-{size}.txt"
    text = diagram(kind, int(size))
    path.write_text(text, "utf-8")
    run = bench.measure([bench.gradus, "import", str(path)])
    return [f"{len(text.splitlines()):,}", time_of(run), memory_of(run),
            judge(run.status == 0 and run.seconds < IMPORT_SECONDS)]
