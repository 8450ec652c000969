"""Models that several tests use."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests" / "bench"))

from families import counter, diamond, flat, layered  # noqa: E402, F401

RETRY = (ROOT / "examples" / "retry.shsm").read_text()

LINK = """\
machine Link {
  entry Idle {ready};
  exit Up, Down {lost};
  Idle -> Up on connect;
  Idle -> Down on drop;
}
"""

USES_LINK = """\
import "link.shsm";
machine Main {
  entry Start;
  box L : Link;
  final Done;
  Start -> L;
  L.Up -> Done;
  L.Down -> Done;
}
spec never_lost: AG !lost;
"""


def endless():
    """The set of states of its spec `hard` has no small form, so only a budget ends its check."""
    machines = counter(80).split("spec ")[0]
    pairs = " & ".join(f"(bit{n} <-> bit{n + 40})" for n in range(1, 41))
    return f"{machines}spec easy: EX true;\nspec hard: AG !({pairs} & tick);\n"
