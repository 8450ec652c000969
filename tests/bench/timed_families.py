"""Classic timed protocols, each written for gradus and for TChecker."""

from collections.abc import Callable
from typing import NamedTuple


class Pair(NamedTuple):
    """In both, the question is whether the labels `in1` and `in2` can hold together."""

    gradus: str
    tchecker: str


def fischer(size: int, write: int = 2, wait: int = 2) -> Pair:
    """Fischer's mutual exclusion. It is correct if no write takes longer than the wait."""
    ours = f"""const N = {size};
var id : 0..N = 0;
machine Process(me) {{
  clock x;
  entry Idle;
  state Request, Wait, Critical;
  Idle -> Request when id == 0;
  Request -> Wait after 0..{write} do id = me reset x;
  Wait -> Request when id == 0;
  Wait -> Critical when id == me & x > {wait};
  Critical -> Idle do id = 0;
}}
parallel Lock {{ box p[i in 1..N] : Process(i); }}
timed spec exclusive: AG !(@p[1].Critical & @p[2].Critical);
"""
    theirs = f"system:fischer\nevent:tau\nint:1:0:{size}:0:id\n"
    for i in range(1, size + 1):
        theirs += f"""process:P{i}
clock:1:x{i}
location:P{i}:Idle{{initial:}}
location:P{i}:Request{{invariant:x{i}<={write}}}
location:P{i}:Wait{{}}
location:P{i}:Critical{{labels:in{i}}}
edge:P{i}:Idle:Request:tau{{provided:id==0 : do:x{i}=0}}
edge:P{i}:Request:Wait:tau{{do:x{i}=0;id={i}}}
edge:P{i}:Wait:Request:tau{{provided:id==0 : do:x{i}=0}}
edge:P{i}:Wait:Critical:tau{{provided:id=={i}&&x{i}>{wait}}}
edge:P{i}:Critical:Idle:tau{{do:id=0}}
"""
    return Pair(ours, theirs)


def train_gate(size: int, signal: int = 9) -> Pair:
    """Trains queue for one bridge. It is correct if the order to stop comes in less than 10."""
    join = "line[(head + length) % N] = me, length = length + 1"
    ours = f"""const N = {size};
var line[N] : 0..N = 0;
var head : 0..N - 1 = 0;
var length : 0..N = 0;
machine Train(me) {{
  clock x;
  entry Far;
  state Near, Warned, Stopped, Starting, Crossing;
  Far -> Near when length == 0 do {join};
  Far -> Warned when length > 0 do {join} reset x;
  Near -> Crossing after 10..20;
  Warned -> Stopped after 0..{signal};
  Warned -> Crossing when x >= 10;
  Stopped -> Starting when line[head] == me;
  Starting -> Crossing after 7..15;
  Crossing -> Far after 3..5 do line[head] = 0, head = (head + 1) % N, length = length - 1;
}}
parallel Bridge {{ box train[i in 1..N] : Train(i); }}
timed spec exclusive: AG !(@train[1].Crossing & @train[2].Crossing);
"""
    theirs = (f"system:train_gate\nevent:tau\nint:{size}:0:{size}:0:line\n"
              f"int:1:0:{size - 1}:0:head\nint:1:0:{size}:0:length\n")
    for i in range(1, size + 1):
        join = f"line[(head+length)%{size}]={i};length=length+1;x{i}=0"
        leave = f"line[head]=0;head=(head+1)%{size};length=length-1"
        theirs += f"""process:T{i}
clock:1:x{i}
location:T{i}:Far{{initial:}}
location:T{i}:Near{{invariant:x{i}<=20}}
location:T{i}:Warned{{invariant:x{i}<={signal}}}
location:T{i}:Stopped{{}}
location:T{i}:Starting{{invariant:x{i}<=15}}
location:T{i}:Crossing{{invariant:x{i}<=5 : labels:in{i}}}
edge:T{i}:Far:Near:tau{{provided:length==0 : do:{join}}}
edge:T{i}:Far:Warned:tau{{provided:length>0 : do:{join}}}
edge:T{i}:Near:Crossing:tau{{provided:x{i}>=10 : do:x{i}=0}}
edge:T{i}:Warned:Stopped:tau{{}}
edge:T{i}:Warned:Crossing:tau{{provided:x{i}>=10 : do:x{i}=0}}
edge:T{i}:Stopped:Starting:tau{{provided:line[head]=={i} : do:x{i}=0}}
edge:T{i}:Starting:Crossing:tau{{provided:x{i}>=7 : do:x{i}=0}}
edge:T{i}:Crossing:Far:tau{{provided:x{i}>=3 : do:{leave}}}
"""
    return Pair(ours, theirs)


PAIRS: dict[str, Callable[[int], Pair]] = {
    "fischer": fischer,
    "fischer-x1000": lambda size: fischer(size, 2000, 2000),
    "fischer-broken": lambda size: fischer(size, wait=1),
    "train-gate": train_gate,
    "train-gate-broken": lambda size: train_gate(size, signal=10),
}
TIMED_FAMILIES = {name: lambda size, pair=pair: pair(size).gradus for name, pair in PAIRS.items()}
