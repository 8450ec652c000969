"""Random edits and requests, sent without waiting. GRADUS_STORMS sets how many seeds run."""

import os
import random
import re

import pytest
from lsp_client import position_at
from lsp_models import LINK, RETRY, USES_LINK

SCRAPS = [";", "{", "}", "->", ".", "@", '"', "/*", "//", "\n", "😀", " ", "machine X {", "AG ", "(",
          "spec s: EF lost;", "define d = d;", 'import "link.shsm";', "box b : Main;", "entry e;"]
AT_POSITION = ["hover", "completion", "definition", "documentHighlight", "prepareRename", "references",
               "rename", "codeAction"]
OF_DOCUMENT = ["codeLens", "documentSymbol", "foldingRange", "semanticTokens/full", "formatting"]
CUSTOM = ["results", "check", "evidence", "moreTraces", "trace", "steps", "fold", "seek", "values",
          "graph", "moves", "generateTests", "inspect", "evaluate", "breakpoints", "continue", "simulate",
          "workspace"]


def damage(rng, document):
    start = rng.randrange(len(document.text) + 1)
    document.splice(start, min(start + rng.choice((0, 0, 1, 5, 60)), len(document.text)), rng.choice(SCRAPS))


def vary(rng, document):
    """An edit that tends to leave a model, so that there is something to check."""
    pattern, new = rng.choice([
        (r"\n", "\n\n"), (r"\n", " // note\n"), (r"\b[AE][GF] ", rng.choice(("AG ", "EF ", "AF ", "EG "))),
        (r"\d+", str(rng.randrange(12))), (r"  [\w.]+ -> [^;]*;\n", ""), (r"\bfinal\b", "state")])
    matches = list(re.finditer(pattern, document.text))
    if matches:
        document.splice(*rng.choice(matches).span(), new)


def ask_anything(rng, client, document):
    position = position_at(document.text, rng.randrange(len(document.text) + 1))
    spec = rng.choice(client.results.get(document.uri, {}).get("specs") or [{}])
    method = rng.choice([f"textDocument/{name}" for name in AT_POSITION + OF_DOCUMENT]
                        + [f"gradus/{name}" for name in CUSTOM] + ["workspace/symbol"])
    number = client.ask(method, {
        **document.id, "position": position, "range": {"start": position, "end": position},
        "context": {}, "newName": "n", "query": "a", "uri": document.uri, "spec": spec.get("name"),
        "resultId": spec.get("resultId"), "trace": spec.get("firstTrace"), "count": 7, "format": "text",
        "offset": str(rng.randrange(6)), "depth": rng.randrange(2), "move": rng.choice(("over", "out")),
        "state": ["Start"], "live": rng.random() < 0.5, "formula": rng.choice(SCRAPS + ["EF true"]),
        "breakpoints": [{"uri": document.uri, **position}], "backward": rng.random() < 0.5,
        "history": [{"wait": "1"}, {"move": "Start -> Try1 on request"}]})
    if rng.random() < 0.2:
        client.notify("$/cancelRequest", {"id": number})
    elif rng.random() < 0.3:
        client.wait(lambda: number in client.replies)


def settled_diagnostics(client, documents):
    for document in documents:
        document.check()
    for document in documents:
        document.checked()
    client.request("gradus/workspace")
    return {uri: found for uri, found in client.diagnostics.items() if found}


@pytest.mark.parametrize("seed", range(int(os.environ.get("GRADUS_STORMS", 6))))
def test_a_storm_ends_with_the_diagnostics_of_a_fresh_open(start, tmp_path, seed):
    rng = random.Random(seed)
    client = start()
    client.initialize({"checkOn": rng.choice(("save", "type")), "debounce": 1}, tmp_path)
    (tmp_path / "link.shsm").write_text(LINK)
    (tmp_path / "closed.shsm").write_text(USES_LINK)
    texts = {"link.shsm": LINK, "main.shsm": USES_LINK, "retry.shsm": RETRY}
    documents = [client.open((tmp_path / name).as_uri(), text) for name, text in texts.items()]
    for _ in range(400):
        index, roll = rng.randrange(len(documents)), rng.random()
        document = documents[index]
        if roll < 0.05:
            damage(rng, document)
        elif roll < 0.25:
            vary(rng, document)
        elif roll < 0.32:
            document.splice(0, len(document.text), list(texts.values())[index])
        elif roll < 0.42:
            document.save()
        elif roll < 0.44:
            document.close()
            documents[index] = client.open(document.uri, document.text)
        else:
            ask_anything(rng, client, document)
    client.wait(lambda: len(client.replies) == client.asked)
    assert [r for r in client.replies.values() if r.get("error", {}).get("code") == -32603] == []
    assert client.sent("window/showMessage") == client.sent("window/logMessage") == []

    fresh = start()
    fresh.initialize(folder=tmp_path)
    reopened = [fresh.open(document.uri, document.text) for document in documents]
    assert settled_diagnostics(client, documents) == settled_diagnostics(fresh, reopened)
