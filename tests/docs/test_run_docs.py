"""The runner must notice a page that is wrong."""

import os
from pathlib import Path

import pytest
from run_docs import problems_of

RIGHT = [
    "```console\n$ false\n$ echo $?\n1\n```\n",
    "```console\n$ seq \\\n  5\n1\n...\n5\n$ echo took 3 ms\ntook ... ms\n```\n",
    "```text file=a\nx\n```\n```text append=a\ny\n```\n```console\n$ cat a\nx\ny\n```\n",
    "```shsm\nmachine M { entry exit a; }\n```\n",
    "```shsm\nmachine M { entry exit a; }\nspec s: EX @a;  // holds, count 1\n```\n",
    "```shsm fragment\nmachine\n```\n",
    "```shsm code=deadlock\nmachine M { entry a; }\n```\n",
    "# A `b` c\n[here](#a-b-c) [there](page.md)\n",
]
WRONG = [
    "```console\n$ echo a\nb\n```\n",
    "```console\n$ echo a\n```\n",
    "```console\n$ seq 3\n...\n2\n```\n",
    "```console\n$ seq 3\n1...3\n```\n",
    "```console\n$ exit\n$ true\n```\n",
    "```console\ngradus check\n```\n",
    "```shsm\nmachine M { }\n```\n",
    "```shsm code=deadlock\nmachine M { entry exit a; }\n```\n",
    "```shsm\nmachine M { entry exit a; }\nspec s: EX @a;  // fails\n```\n",
    "```shsm file=m.shsm\nmachine M { entry exit a; }\nspec s: EX @a;  // holds, count 2\n```\n",
    "[there](other.md)\n",
    "[here](#nowhere)\n",
]


@pytest.mark.parametrize("text", RIGHT + WRONG)
def test_page(text, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(text)
    assert bool(problems_of(Path(os.environ["GRADUS"]), page)) == (text in WRONG)
