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

SHOP = """\
const N = 2;
enum Msg { order, receipt }
var sold : 0..N = 0;
channel up : Msg size 1;
channel down : Msg size 1;
define has_room = sold < N;

machine Client(limit) {
  var tries : 0..limit = 0;
  clock t;
  entry Idle;
  state Wait {waiting};
  exit Done;
  Idle -> Wait for item in 1..N on buy[item] when tries < limit do tries = tries + 1 send up(order);
  Wait -> Done receive down(receipt) emit paid;
}

machine Till {
  entry Ready;
  final Served;
  Ready -> Served receive up(order) when has_room do sold = sold + 1 send down(receipt);
}

parallel Shop {
  box client : Client(N);
  box till : Till;
}

machine Day {
  entry box Open : Shop;
  state Night;
  enter Open emit opened;
  Open.done -> Night;
  Open.client.* -> Night after 5;
  Night -> Open;
}

spec sells: AG !(@Night & sold == 1);
spec tries_once: AG Open.client.tries <= 1;
"""


def endless():
    """The set of states of its spec `hard` has no small form, so only a budget ends its check."""
    machines = counter(80).split("spec ")[0]
    pairs = " & ".join(f"(bit{n} <-> bit{n + 40})" for n in range(1, 41))
    return f"{machines}spec easy: EX true;\nspec hard: AG !({pairs} & tick);\n"
