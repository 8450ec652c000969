"""Small seeded models with twelve specs each, for comparing verdicts."""

import random

PROPS = ("p", "q", "r")


def random_model(seed: int, wildcards: bool = False) -> str:
    """A small model. Half lean to acyclic, since cycles make most counts infinite."""
    rng = random.Random(seed)
    backward = rng.choice((0, 0, 0.1, 0.5))
    density = rng.choice((0.15, 0.4, 0.7))
    chained = rng.choice((0, 0.6, 0.9))
    lines, exits, vertices = [f"prop {', '.join(PROPS)};"], [], []

    def labels(chance: float) -> str:
        chosen = [p for p in PROPS if rng.random() < chance]
        return f" {{{', '.join(chosen)}}}" if chosen else ""

    def event() -> str:
        return rng.choice(("", " on a", " on b", " on c"))

    for level in range(rng.choice((1, 2, 3, 3, 4, 4))):
        boxes = {f"b{i}": rng.randrange(max(0, level - 2), level)
                 for i in range(rng.randint(1, 3) if level else 0)}
        middle = [f"n{i}" for i in range(rng.randint(0, 3))] + list(boxes)
        rng.shuffle(middle)
        outs = [f"z{i}" for i in range(rng.choice((0, 1, 1, 2, 2, 3)))]
        order = ["start", *middle, *outs]
        both = rng.random() < 0.1
        lines += [f"machine M{level} {{", f"  entry{' exit' * both} start{labels(density)};"]
        for v in order[1:]:
            kind = "exit" if v in outs else rng.choice(("state", "state", "final"))
            lines.append(f"  box {v} : M{boxes[v]}{labels(0.2)};" if v in boxes
                         else f"  {kind} {v}{labels(density)};")
        for i, v in enumerate(order):
            sources = [f"{v}.{z}" for z in exits[boxes[v]]] if v in boxes else [v]
            if v in boxes and wildcards and rng.random() < 0.5:
                sources.append(f"{v}.*")
            for source in sources:
                if v not in outs and order[i + 1:] and rng.random() < chained:
                    lines.append(f"  {source} -> {order[i + 1]}{event()};")
                for _ in range(rng.choice((0, 0, 1) if v in outs else (0, 1, 1, 2, 2, 3)) + (i == 0)):
                    choices = order if rng.random() < backward else order[i + 1:]
                    if choices:
                        lines.append(f"  {source} -> {rng.choice(choices)}{event()};")
        lines.append("}")
        exits.append(outs + ["start"] * both)
        vertices.append((order, boxes))

    def atom() -> str:
        level, roll = len(vertices) - 1, rng.random()
        if roll < 0.7:
            return rng.choice(PROPS)
        if roll < 0.8:
            return rng.choice(("true", "true", "false", "deadlock"))
        if roll < 0.9:
            level = rng.randrange(len(vertices))
            return f"@M{level}::{rng.choice(vertices[level][0])}"
        path = [rng.choice(vertices[level][0])]
        while path[-1] in vertices[level][1] and rng.random() < 0.7:
            level = vertices[level][1][path[-1]]
            path.append(rng.choice(vertices[level][0]))
        return "@" + ".".join(path)

    def quantified(depth: int) -> str:
        grade = rng.choice((0, 0, 1, 1, 2, 3, 5, 12))
        head = rng.choice((f"E>{grade} ", f"A<={grade} ")) if grade else rng.choice("EA")
        kind = rng.choice("XFGUU")
        if kind == "U":
            return f"{head}[{formula(depth - 1)} U {formula(depth - 1)}]"
        return f"{head}{kind} {formula(depth - 1)}"

    def formula(depth: int) -> str:
        roll = rng.random()
        if depth <= 0 or roll < 0.15:
            return rng.choice(("", "!")) + atom()
        if roll < 0.45:
            operator = rng.choice(("&", "|", "|", "->", "<->"))
            return f"({formula(depth - 1)} {operator} {formula(depth - 1)})"
        return rng.choice(("", "", "!")) + quantified(depth)

    for i in range(12):
        body = quantified(1 + i % 3) if i < 10 else formula(3)
        lines.append(f"spec s{i} for M{len(vertices) - 1}: {body};")
    return "\n".join(lines) + "\n"
