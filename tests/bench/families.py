"""Models of any size, each family shaped to load one part of the checker."""

import random
from collections.abc import Callable

from random_model import PROPS
from rich_families import RICH_FAMILIES


def counter(levels: int) -> str:
    """Each level runs the one below twice: 2^(levels+2) - 2 states on one path."""
    lines = ["machine L0 { entry i; exit z {tick}; i -> z; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ entry i; exit z; box lo : L{n-1}; box hi : L{n-1} {{bit{n}}};"
                     " i -> lo; lo.z -> hi; hi.z -> z; }")
    lines += ["spec ends: AF @z;", "spec can_end: AG EF @z;", "spec one_way: E>1 F @z;",
              f"spec never_both: AG !(bit1 & bit{levels} & tick);"]
    return "\n".join(lines) + "\n"


def diamond(levels: int) -> str:
    """Each level picks one of two copies of the one below: 2^levels paths."""
    lines = ["machine L0 { entry i; exit z; i -> z; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ entry i; exit z; box l : L{n-1}; box r : L{n-1} {{right}};"
                     " i -> l; i -> r; l.z -> z; r.z -> z; }")
    lines += ["spec ways: E>1000000000 F @z;", "spec leftmost: E>1 G !right;",
              "spec narrows: AG (E>1000 F @z -> E>1 X true);"]
    return "\n".join(lines) + "\n"


def layered(machines: int, seed: int = 1) -> str:
    """Cyclic machines of 20 nodes, 3 boxes and 3 exits, reused under different scopes."""
    rng = random.Random(seed)
    lines = [f"prop {', '.join(PROPS)};"]
    for m in range(machines):
        nodes = [f"n{i}" for i in range(20)]
        boxes = [f"b{i}" for i in range(3 if m else 0)]
        exits = ["z0", "z1", "z2"]
        lines += [f"machine M{m} {{", "  entry start;", "  exit z0 {q}, z1, z2 {r};"]
        lines += [f"  state {n} {{{rng.choice(PROPS)}}};" for n in nodes]
        for i, box in enumerate(boxes):
            scope = f" {{{rng.choice(PROPS)}}}" if rng.random() < 0.1 else ""
            lines.append(f"  box {box} : M{rng.randrange(max(0, m - 20), m) if i else m - 1}{scope};")
        middle = nodes + boxes
        rng.shuffle(middle)
        for v, after in zip(["start", *middle], [*middle, "z0"]):
            for source in [f"{v}.{z}" for z in exits] if v in boxes else [v]:
                lines.append(f"  {source} -> {after};")
                if rng.random() < 0.5:
                    lines.append(f"  {source} -> {rng.choice(middle + exits)} on e;")
        lines.append("}")
    lines += ["spec response: AG (p -> AF q);", "spec recover: AG EF r;",
              "spec graded: A<=3 G (q -> E>2 [p U r]);",
              "spec nested: AG (E>1 X p -> A<=2 [p | q U E>4 G !r]);"]
    return "\n".join(lines) + "\n"


def flat(states: int, seed: int = 1) -> str:
    """One machine: a ring with a random chord from every state."""
    rng = random.Random(seed)
    lines = ["machine Flat {", "  entry s0 {p};"]
    lines += [f"  state s{i} {{{rng.choice(PROPS)}}};" for i in range(1, states)]
    for i in range(states):
        lines += [f"  s{i} -> s{(i + 1) % states} on next;", f"  s{i} -> s{rng.randrange(states)} on jump;"]
    lines += ["}", "spec response: AG (p -> AF q);", "spec recover: AG EF r;",
              "spec until: E[!r U q & EX q];"]
    return "\n".join(lines) + "\n"


def outer_grade(levels: int, grade: int) -> str:
    """The machines of `diamond`, with the grade on the outermost quantifier."""
    machines = diamond(levels).partition("spec ")[0]
    return machines + f"spec ways: E>{grade} F @z;\nspec escapes: A<={grade} G !right;\n"


def _escaping(levels: int, grade: int, clause: Callable[[int], str]) -> str:
    lines = ["machine L0 { entry i; exit z; i -> z; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ entry i; exit z; box l : L{n-1}; box r : L{n-1} {{right}};"
                     f" i -> l; i -> r; l.z -> z; r.z -> z; r.* -> z{clause(n)}; }}")
    lines.append(f"spec narrows: AG (E>{grade} F @z -> E>1 X true);")
    return "\n".join(lines) + "\n"


def escape(levels: int, grade: int) -> str:
    """`diamond` with `r.* -> z` in each level, and the grade on a nested quantifier."""
    return _escaping(levels, grade, lambda level: "")


def events(levels: int, grade: int) -> str:
    """`escape` with a different event on the `r.*` of each level."""
    return _escaping(levels, grade, lambda level: f" on e{level}")


def two_exits(levels: int, grade: int) -> str:
    """`diamond` with two exits, wired so that no two copies have the same paths ahead of them."""
    lines = ["machine L0 { entry i; exit y, z; i -> y; i -> z; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ entry i; exit y, z; box l : L{n-1}; box r : L{n-1} {{right}};"
                     " i -> l; i -> r; l.y -> y; l.z -> y; l.z -> z; r.y -> y; r.y -> z; r.z -> z; }")
    lines.append(f"spec narrows: AG (E>{grade} F (@y | @z) -> E>1 X true);")
    return "\n".join(lines) + "\n"


def callgraph(machines: int, seed: int = 1) -> str:
    """A program: procedures that branch, loop and call, and def-use specs about its variables.

    600 machines have 16,000 nodes and 1,500 specs. One procedure in ten is a library routine that
    any other may call, and one variable in four is used outside the procedure that defines it.
    """
    rng = random.Random(seed)
    sizes = [4] * machines
    for m in rng.choices(range(machines), [rng.expovariate(1) for _ in sizes],
                         k=machines * 80 // 3 - sum(sizes)):
        sizes[m] += 1
    labels: dict[tuple[int, int], set[str]] = {}
    variables = machines * 5 // 2
    for v in range(variables):
        home = rng.choices(range(machines), sizes)[0]
        is_global = rng.random() < 0.25
        for prop in [f"def_{v}"] * rng.randint(1, 2) + [f"use_{v}"] * rng.randint(1, 3):
            m = rng.randrange(machines) if is_global else home
            labels.setdefault((m, rng.randrange(sizes[m])), set()).add(prop)
    calls: list[list[int]] = [[] for _ in sizes]
    for m in range(machines - 1):
        calls[rng.randrange(m + 1, min(machines, m + 60))].append(m)
    for m in range(1, machines):
        for _ in range(sizes[m] // 8):
            calls[m].append(rng.randrange(min(m, machines // 10 + 1) if rng.random() < 0.6 else m))

    lines = []
    for m, size in enumerate(sizes):
        lines.append(f"machine F{m} {{")
        for n in range(size):
            kind = "entry" if n == 0 else "exit" if n == size - 1 else "state"
            props = ", ".join(sorted(labels.get((m, n), ())))
            lines.append(f"  {kind} n{n}{f' {{{props}}}' if props else ''};")
        lines += [f"  box c{i} : F{callee};" for i, callee in enumerate(calls[m])]
        body = [(f"n{n}", f"n{n}") for n in range(1, size - 1)]
        for i, callee in enumerate(calls[m]):
            body.insert(rng.randint(0, len(body)), (f"c{i}", f"c{i}.n{sizes[callee] - 1}"))
        order = [("n0", "n0"), *body, (f"n{size - 1}", "")]
        for i, (_, source) in enumerate(order[:-1]):
            targets, roll = {i + 1}, rng.random()
            if roll < 0.2:
                targets.add(min(len(order) - 1, i + rng.randint(2, 6)))
            elif roll < 0.25 and i > 0:
                targets.add(max(1, i - rng.randint(1, 8)))
            lines += [f"  {source} -> {order[t][0]};" for t in sorted(targets)]
        lines.append("}")
    lines += [f"spec used_{v}: AG (def_{v} -> EF use_{v});" for v in range(variables)]
    return "\n".join(lines) + "\n"


FAMILIES: dict[str, Callable[..., str]] = {
    "counter": counter, "diamond": diamond, "layered": layered, "flat": flat, "callgraph": callgraph,
    **RICH_FAMILIES,
}
GRADED_FAMILIES: dict[str, Callable[[int, int], str]] = {
    "outer-grade": outer_grade, "escape": escape, "two-exits": two_exits, "events": events,
}
