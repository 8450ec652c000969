"""Models of any size with variables and regions."""

from collections.abc import Callable


def flagged(levels: int) -> str:
    """Each level runs the one below twice, and the innermost writes a shared variable."""
    lines = ["var phase : 0..2 = 0;",
             "machine L0 { entry i; exit z; i -> z do phase = (phase + 1) % 3; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ var round : 0..1 = 0; entry i; exit z; box b : L{n-1}; i -> b;"
                     " b.z -> b when round == 0 do round = 1; b.z -> z when round == 1; }")
    lines += [f"spec ends: AF (@z & phase == {pow(2, levels, 3)});", "spec one_way: E>1 F @z;"]
    return "\n".join(lines) + "\n"


def tally(size: int) -> str:
    """A reused box that may leave a shared variable at any of its values."""
    return f"""var total : 0..{size - 1} = 0;
machine Add {{
  entry i; state more; exit z;
  i -> more; more -> more do total = (total + 1) % {size}; more -> z;
}}
machine Top {{ entry s; box a : Add; box b : Add; final end; s -> a; a.z -> b; b.z -> end; }}
spec bounded: AG !(@end & total == {size - 1});
spec can_end: AG EF @end;
"""


def counters(states: int) -> str:
    """One vertex and two counters, of which the first has 1,000 values."""
    return f"""const N = {max(states // 1000, 1)};
machine Counters {{
  var x : 0..999 = 0;
  var y : 0..N - 1 = 0;
  entry run;
  run -> run on right do x = (x + 1) % 1000;
  run -> run on up do y = (y + 1) % N;
}}
spec corner: AG !(x == 999 & y == N - 1);
spec home: AG EF (x == 0 & y == 0);
"""


def philosophers(size: int) -> str:
    """Each takes the left fork and then the right one, so all may get stuck."""
    return f"""const N = {size};
var fork[N] : bool = false;
machine Philosopher(i) {{
  entry Think;
  state Left, Eat;
  Think -> Left when !fork[i] do fork[i] = true;
  Left -> Eat when !fork[(i + 1) % N] do fork[(i + 1) % N] = true;
  Eat -> Think do fork[i] = false, fork[(i + 1) % N] = false;
}}
parallel Table {{ box seat[i in 0..N - 1] : Philosopher(i); }}
spec apart: AG !(@seat[0].Eat & @seat[1].Eat);
spec live: AG !deadlock;
"""


def buried(levels: int) -> str:
    """Each level runs the one below twice, and the innermost is a parallel box."""
    lines = ["machine Step { entry i; exit z; i -> z; }",
             "parallel Both { box l : Step; box r : Step; }",
             "machine L0 { entry box both : Both; exit z; both.done -> z; }"]
    for n in range(1, levels + 1):
        lines.append(f"machine L{n} {{ entry i; exit z; box lo : L{n-1}; box hi : L{n-1};"
                     " i -> lo; lo.z -> hi; hi.z -> z; }")
    return "\n".join([*lines, "spec ends: AF @z;", "spec orders: E>1000 F @z;"]) + "\n"


def _doubling_instances(levels: int) -> str:
    lines = ["machine L0(k) { entry i; exit z; i -> z emit o[k]; }"]
    lines += [f"machine L{n}(k) {{ entry i; exit z; box l : L{n-1}(2 * k); box r : L{n-1}(2 * k + 1);"
              " i -> l; l.z -> r; r.z -> z; }" for n in range(1, levels + 1)]
    return "\n".join(lines) + f"\nspec ends for L{levels}(0): AF @z;\n"


RICH_FAMILIES: dict[str, Callable[[int], str]] = {
    "flagged": flagged, "tally": tally, "counters": counters, "philosophers": philosophers,
    "buried": buried,
    # Short texts that ask for a great deal.
    "wide-for": lambda n: f"machine M {{ entry a; a -> a for i in 0..{n} on e[i]; }}\n"
                          "spec s: AG @a;\n",
    "wide-forall": lambda n: f"machine M {{ entry a; a -> a; }}\nspec s: forall i in 0..{n} : AG @a;\n",
    "long-array": lambda n: f"var seen[{n}] : bool = false;\n"
                            "machine M { entry a; a -> a do seen[0] = true; }\nspec s: EF seen[0];\n",
    "doubling-instances": _doubling_instances,
}
