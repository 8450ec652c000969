#!/usr/bin/env python3
"""Prints a model: `generate.py FAMILY SIZE [--grade K]` or `generate.py random SEED [--wildcards]`."""

import argparse

from families import FAMILIES, GRADED_FAMILIES
from random_model import random_model
from stress import STRESS
from timed_families import TIMED_FAMILIES


def generate(family: str, size: int, grade: int = 10, wildcards: bool = False) -> str:
    if family == "random":
        return random_model(size, wildcards)
    if family in GRADED_FAMILIES:
        return GRADED_FAMILIES[family](size, grade)
    return (FAMILIES | TIMED_FAMILIES | STRESS)[family](size)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = [*FAMILIES, *GRADED_FAMILIES, *TIMED_FAMILIES, *STRESS, "random"]
    parser.add_argument("family", choices=names, metavar="FAMILY", help=", ".join(names))
    parser.add_argument("size", type=int, metavar="SIZE", help="for `random`, the seed")
    parser.add_argument("--grade", type=int, default=10, metavar="K",
                        help=f"for {', '.join(GRADED_FAMILIES)} (default: 10)")
    parser.add_argument("--wildcards", action="store_true", help="for `random`: use `Box.*` too")
    print(generate(**vars(parser.parse_args())), end="")


if __name__ == "__main__":
    main()
