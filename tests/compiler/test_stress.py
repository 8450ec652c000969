"""Huge and hostile texts end in a verdict or a short list of errors, never a crash or a hang."""

import json
import os
import subprocess

import pytest

N = 200_000
HEAD = "machine M { entry a {p}; a -> a; }\n"


def tower(levels):
    lines = [f"machine L{n} {{ entry i; box b : L{n - 1}; i -> b; }}" for n in range(1, levels + 1)]
    return "machine L0 { entry i; i -> i; }\n" + "\n".join(lines) + "\nspec s: EX true;"


def doubling(count):
    lines = [f"define d{n + 1} = d{n} & d{n};" for n in range(count)]
    return HEAD + "define d0 = EX @a;" + "\n".join(lines) + f"spec s: d{count};"


VALID = {
    **{f"chain of {op}": HEAD + f"spec s: {f' {op} '.join(['p'] * N)};" for op in ("&", "|", "->", "<->")},
    "doubling defines": doubling(80),
    "deep hierarchy": tower(10_000),
    "chain of constants": HEAD + "".join(f"const c{n} = c{n + 1} + 1;" for n in range(N // 4)) + f"const c{N // 4} = 0; spec s: c0 > 0;",
    "chain of comparisons": HEAD + f"spec s: {' & '.join(['1 < 2'] * (N // 10))};",
    "long name": HEAD + f"spec {'s' * N}: p;",
    "allow comments": HEAD + "// gradus: allow(deadlock)\n" * N + "spec s: p;",
}

REFUSED = {
    "nested parentheses": (HEAD + f"spec s: {'(' * N}p{')' * N};", "limit-exceeded"),
    "unclosed parentheses": (HEAD + f"spec s: {'(' * N}p;", "limit-exceeded"),
    "prefixes": (HEAD + f"spec s: {'!AG ' * N}p;", "limit-exceeded"),
    "minus signs": (HEAD + f"const c = {'- ' * N}1;", "limit-exceeded"),
    "nested calls": (HEAD + f"const c = {'min(' * N}1;", "limit-exceeded"),
    "nested indexes": (HEAD + f"spec s: {'a[' * N}1;", "limit-exceeded"),
    "long sum": (HEAD + f"const c = {'1 + ' * N}1;", "limit-exceeded"),
    "huge forall": (HEAD + "spec s: forall i in 0..1000000000000 : EF p;", "limit-exceeded"),
    "nested foralls": (HEAD + f"spec s: {''.join(f'forall i{n} in bool : ' for n in range(60))} EF p;", "limit-exceeded"),
    "huge constant forall": (HEAD + "const c = forall i in 0..1000000000000 : i >= 0;", "limit-exceeded"),
    "long declaration": (HEAD + f"spec s: {'p&' * 1_000_000}p;", "limit-exceeded"),
    "deeper hierarchy": (tower(100_001), "limit-exceeded"),
    "unfinished chain": (HEAD + f"spec s: {'p & ' * N};", "syntax"),
    "closing parentheses": (HEAD + f"spec s: p{')' * N};", "syntax"),
    "opening braces": ("machine M " + "{" * N, "syntax"),
    "braces after an open quote": ('"{\n' + "}" * N, "syntax"),
    "unclosed comments": ("/* " * N, "syntax"),
    "syntax errors": ("machine M { entry a;" + "a -> ;" * N + "}", "too-many-errors"),
    "missing semicolons": ("machine M { entry a;\n" + "a -> a\n" * N + "}", "too-many-errors"),
    "unknown names": (HEAD + f"spec s: {' & '.join(f'q{n}' for n in range(N))};", "too-many-errors"),
    "nested machines": ("machine M {" * N, "too-many-errors"),
}


def check(text):
    command = [os.environ["GRADUS"], "check", "--format", "json", "-"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=300, check=False)
    return done.returncode, json.loads(done.stdout)


@pytest.mark.parametrize("name", VALID)
def test_holds(name):
    status, report = check(VALID[name])
    assert (status, report["specs"][0]["verdict"]) == (0, "holds")


@pytest.mark.parametrize("name", REFUSED)
def test_is_refused(name):
    text, last_code = REFUSED[name]
    status, report = check(text)
    assert (status, report["diagnostics"][-1]["code"]) == (2, last_code)
    assert len(report["diagnostics"]) <= 101
