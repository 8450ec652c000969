"""Inputs that would overflow the stack, go quadratic or blow up in a careless implementation."""

from collections.abc import Callable

MACHINE = "machine M { entry a {p}; state b {q}; a -> b; b -> a; }\n"


def _spec(formula: str) -> str:
    return f"{MACHINE}spec s: {formula};\n"


def _chain(operator: str) -> Callable[[int], str]:
    return lambda terms: _spec(f" {operator} ".join("pq"[i % 2] for i in range(terms)))


def _doubling_defines(count: int) -> str:
    lines = ["define d0 = p | EX p;"]
    lines += [f"define d{i} = d{i-1} & AX d{i-1};" for i in range(1, count + 1)]
    return "\n".join(lines) + "\n" + _spec(f"AG d{count}")


def _define_chain(count: int) -> str:
    lines = ["define d0 = p;"] + [f"define d{i} = d{i-1};" for i in range(1, count + 1)]
    return "\n".join(lines) + "\n" + _spec(f"AG EF d{count}")


def _deep(levels: int) -> str:
    lines = ["machine L0 { entry i; exit z {bottom}; i -> z; }"]
    lines += [f"machine L{n} {{ entry i; exit z; box b : L{n-1}; i -> b; b.z -> z; }}"
              for n in range(1, levels + 1)]
    return "\n".join(lines) + "\nspec shallow: AG !bottom;\n"


STRESS: dict[str, Callable[[int], str]] = {
    "nested-parentheses": lambda n: _spec("(" * n + "p" + ")" * n),
    "unclosed-parentheses": lambda n: _spec("(" * n + "p"),
    "and-chain": _chain("&"),
    "or-chain": _chain("|"),
    "implies-chain": _chain("->"),
    "iff-chain": _chain("<->"),
    "not-chain": lambda n: _spec("!" * n + "p"),
    "next-chain": lambda n: _spec("EX " * n + "p"),
    "syntax-errors": lambda n: "machine M {\n  entry a;\n" + "  a -> ;\n" * n + "}\n",
    "name-errors": lambda n: "machine M {\n  entry a;\n"
    + "".join(f"  a -> missing{i};\n" for i in range(n)) + "}\n",
    "doubling-defines": _doubling_defines,
    "define-chain": _define_chain,
    "deep": _deep,
}
