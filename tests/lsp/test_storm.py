"""Random edits and requests, sent without waiting. GRADUS_STORMS sets how many seeds run."""

import os
import random
import re

import pytest
from lsp_client import position_at
from lsp_models import LINK, RETRY, SHOP, USES_LINK

SCRAPS = [";", "{", "}", "->", ".", "@", '"', "/*", "//", "\n", "😀", " ", "machine X {", "AG ", "(",
          "spec s: EF lost;", "define d = d;", 'import "link.shsm";', "box b : Main;", "entry e;",
          "timed ", " fair", " after 1", " do sold = sold + 1", "[", "parallel P {"]
WATCHES = ["EF true", "sold", "tries", "len(up) + 1", "Open.client.t > 1", "total < 3 & !deadlock", "AF emit(paid)"]
RICH = SHOP + """\
spec pays: AG (on(buy[1]) -> AF emit(paid));
spec rich: EF sold > N;
timed spec quick: AG (waiting -> AF !waiting within 4);
timed spec late: EF (waiting & Open.client.t > 2);
"""
AT_POSITION = ["hover", "completion", "definition", "documentHighlight", "prepareRename", "references",
               "rename", "codeAction"]
OF_DOCUMENT = ["codeLens", "documentSymbol", "foldingRange", "semanticTokens/full", "formatting"]
CUSTOM = ["results", "check", "evidence", "moreTraces", "trace", "steps", "fold", "seek", "values",
          "graph", "moves", "generateTests", "inspect", "evaluate", "breakpoints", "continue", "simulate",
          "sequence", "workspace"]


def damage(rng, document):
    start = rng.randrange(len(document.text) + 1)
    document.splice(start, min(start + rng.choice((0, 0, 1, 5, 60)), len(document.text)), rng.choice(SCRAPS))


def vary(rng, document):
    """An edit that tends to leave a model, so that there is something to check."""
    pattern, new = rng.choice([
        (r"\n", "\n\n"), (r"\n", " // note\n"), (r"\b[AE][GF] ", rng.choice(("AG ", "EF ", "AF ", "EG "))),
        (r"\d+", str(rng.randrange(12))), (r"  [\w.]+ -> [^;]*;\n", ""), (r"\bfinal\b", "state"),
        (r"when has_room ", ""), (r"\nspec", "\ntimed spec")])
    matches = list(re.finditer(pattern, document.text))
    if matches:
        document.splice(*rng.choice(matches).span(), new)


def ask_anything(rng, client, document):
    position = position_at(document.text, rng.randrange(len(document.text) + 1))
    spec = rng.choice(client.results.get(document.uri, {}).get("specs") or [{}])
    history = [{"wait": "1"}, {"move": "Start -> Try1 on request"},
               {"move": "Open.client: Idle -> Wait on buy[1] for item = 1"}]
    history = rng.sample(history, rng.randrange(3))
    simulation = {"uri": document.uri, "spec": "", "resultId": "", "path": [],
                  "simulation": {"root": spec.get("root", "Day"), "history": history}}
    trace = spec.get("firstTrace") or spec.get("errorTrace") or spec.get("closest", {}).get("trace") or simulation
    method = rng.choice([f"textDocument/{name}" for name in AT_POSITION + OF_DOCUMENT]
                        + [f"gradus/{name}" for name in CUSTOM * 2] + ["workspace/symbol"])
    number = client.ask(method, {
        **document.id, "position": position, "range": {"start": position, "end": position},
        "context": {}, "newName": "n", "query": "a", "uri": document.uri, "spec": spec.get("name"),
        "resultId": spec.get("resultId"), "trace": trace, "count": 7, "format": "text",
        "offset": str(rng.randrange(4)), "depth": rng.randrange(2), "move": rng.choice(("over", "out")),
        "state": ["Start"], "live": rng.random() < 0.5, "formula": rng.choice(rng.choice((SCRAPS, WATCHES))),
        "breakpoints": [{"uri": document.uri, **position}], "backward": rng.random() < 0.5,
        "history": history, "from": rng.choice((None, {"trace": trace, "offset": "1"}))})
    if rng.random() < 0.2:
        client.notify("$/cancelRequest", {"id": number})
    elif rng.random() < 0.3:
        client.wait(lambda: number in client.replies)


def configure(client, settings, constants):
    client.notify("workspace/didChangeConfiguration", {"settings": {"gradus": {**settings, "constants": constants}}})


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
    settings = {"checkOn": rng.choice(("save", "type")), "debounce": 1}
    client.initialize(settings, tmp_path)
    (tmp_path / "link.shsm").write_text(LINK)
    (tmp_path / "closed.shsm").write_text(USES_LINK)
    texts = {"link.shsm": LINK, "main.shsm": USES_LINK, "retry.shsm": RETRY, "rich.shsm": RICH}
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
            if rng.random() < 0.5:  # So that the next requests find its traces.
                document.check()
        elif roll < 0.425:
            configure(client, settings, {"N": rng.randrange(4)})
        elif roll < 0.44:
            document.close()
            documents[index] = client.open(document.uri, document.text)
        else:
            ask_anything(rng, client, document)
    configure(client, settings, {})
    client.wait(lambda: len(client.replies) == client.asked)
    assert [r for r in client.replies.values() if r.get("error", {}).get("code") == -32603] == []
    assert client.sent("window/showMessage") == client.sent("window/logMessage") == []

    fresh = start()
    fresh.initialize(folder=tmp_path)
    reopened = [fresh.open(document.uri, document.text) for document in documents]
    assert settled_diagnostics(client, documents) == settled_diagnostics(fresh, reopened)


def test_requests_that_share_one_result_get_the_answers_that_they_get_alone(client, edit):
    document = edit(RICH)
    requests = []
    for name, spec in document.checked().items():
        trace = spec.get("firstTrace") or spec.get("closest", {}).get("trace")
        if trace is None:
            continue
        at = {"uri": document.uri, "spec": name, "resultId": trace["resultId"], "trace": trace, "offset": "1"}
        params = {**at, "depth": 0, "move": "out", "history": [], "from": at, "format": "text",
                  "breakpoints": [{"uri": document.uri, "line": document.position("exit Done")["line"]}]}
        requests += [(f"gradus/{method}", params) for method in (
            "evidence", "steps", "fold", "seek", "sequence", "values", "inspect", "continue", "simulate",
            "generateTests")]
        requests += [("gradus/evaluate", {**at, "formula": watch}) for watch in WATCHES if "total" not in watch]
    assert len(requests) >= 60
    random.Random(1).shuffle(requests)
    numbers = []
    for index, request in enumerate(requests):
        numbers.append(client.ask(*request))
        if index % 20 == 0:
            document.save()
    together = [client.answer(number) for number in numbers]
    assert together == [client.request(*request) for request in requests]
