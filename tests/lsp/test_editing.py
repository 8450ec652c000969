"""The editing features. Most run twice: on a clean file, and on one with errors."""

import pytest
from lsp_client import ServerError, apply_edits, offset_at
from lsp_models import LINK, RETRY, USES_LINK

BROKEN = RETRY.replace("clock total;", "clock total;\nstray words;").replace(
    "  Timeout -> Fail;", "  Timeout -> Fail;\n  Timeout -> ;\n  Nowhere -> Fail;")

CLAUSES = {"on", "when", "emit", "reset", "for", "receive", "send", "do", "after", "urgent", "fair"}


@pytest.fixture(params=[RETRY, BROKEN], ids=["clean", "broken"])
def model(request, edit):
    document = edit(request.param)
    document.checked()
    return document


def hover(document, place):
    return document.request("hover", place)["contents"]["value"]


def test_completion_knows_its_context(model):
    sender = {"Start", "Try1", "Try2", "Success", "Abort"}
    attempt = {"Send", "Wait", "Timeout", "Ack", "Fail"}
    events = {"message", "ack", "request", "delivered", "gave_up"}
    in_sender, in_attempt, at_top = "  Try1.Ack -> Success", "  Wait -> Ack", "spec two_ways"
    for before, typed, expected in [
        (in_sender, "Try1.", {"Ack", "Fail", "*"}),
        (in_sender, "Try1.Fa", {"Ack", "Fail", "*"}),
        (in_sender, "Start -> ", sender),
        (in_sender, "Start -> Abort ", CLAUSES),
        (in_sender, "Start -> Abort on on ", CLAUSES),
        (in_sender, "Start -> Abort on re", events),
        (in_sender, "Start -> Abort emit ack, ", events),
        (in_sender, "Start -> Abort when ", {"total"}),
        (in_attempt, "Send -> Ack when t < 1 & ", {"t", "total"}),
        (in_sender, "box Third : ", {"Attempt"}),
        (in_sender, "state New {", {"failed", "retrying"}),
        (in_sender, "state ", set()),
        (in_sender, "// Try1.", set()),
        (at_top, "spec s: EF @", sender | {"Attempt::", "Sender::"}),
        (at_top, "spec s: EF @Try2.", attempt),
        (at_top, "spec s: EF @Attempt::", attempt),
        (at_top, "spec s for Attempt: EF @W", attempt | {"Attempt::", "Sender::"}),
        (at_top, "spec s for ", {"Attempt", "Sender"}),
        (at_top, "", {"machine", "parallel", "spec", "timed", "define", "prop", "clock", "import",
                      "const", "enum", "var", "channel"}),
    ]:
        start = model.text.index(before)
        model.splice(start, start, typed + "\n")
        items = model.request("completion", f"{typed}^\n{before}")["items"]
        assert {item["label"] for item in items} == expected, typed
        model.splice(start, start + len(typed) + 1, "")
    operands = {item["label"] for item in model.request("completion", "AG (^retrying")["items"]}
    assert {"retrying", "failed", "deadlock", "EF"} <= operands


def test_completion_quotes_what_needs_it(edit):
    document = edit('machine M { entry "a b" {"AG"}; "a b" -> a; }\nspec s: EF A;')
    (item,) = document.request("completion", "-> a^")["items"]
    assert '"a b" -> "a b";' in apply_edits(document.text, [item["textEdit"]])
    assert '"AG"' in [item["label"] for item in document.request("completion", "EF A^")["items"]]


def test_hover_on_a_vertex_gives_own_and_inherited_propositions(model):
    assert hover(model, "-> ^Fail;").split("\n\n") == [
        "exit Attempt::Fail", "Own propositions: failed", "Inherited: retrying (inside Sender::Try2)"]


def test_hover_puts_a_formula_in_english(model):
    assert ("On every path, at every step, if the machine is in Try1.Fail, then on every path, sooner "
            "or later the machine is in Abort.") in hover(model, "abort_after")
    assert "On at least 2 distinct paths, sooner or later" in hover(model, "E>1 F")
    assert "On all paths but at most 1, sooner or later" in hover(model, "A<=1 F")


def test_english_keeps_the_grouping(edit):
    document = edit(RETRY + "spec s: E[!(failed & retrying) U !failed];")
    assert ("(it is false that (failed holds and retrying holds)) until, sooner or later, failed does "
            "not hold.") in hover(document, "E[")


def test_hover_gives_the_verdict_and_the_count(retry):
    assert "holds: 2 witnesses" in hover(retry, "E>1 F")
    assert "At step 5 of the first counterexample, AF @Abort is false" in hover(retry, "AF @Abort)")


def test_hover_explains_a_keyword_but_not_a_name_spelled_like_one(edit):
    document = edit("machine M { entry final; final Done; final -> Done on final; }\nspec s: AG EF @Done;")
    document.checked()
    assert "stopping is intended" in hover(document, "; fi^nal Done")
    assert hover(document, "entry fi^nal").startswith("entry M::final")
    assert "The input that triggers" in hover(document, "^on final")
    assert "EF: it can be reached" in hover(document, "E^F")


def test_names_stay_text_in_markdown(start):
    client = start()
    client.initialize(capabilities={"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
    document = client.open("untitled:1", 'machine M { entry a {"![x](y) <b>"}; }')
    assert r"!\[x\](y) \<b\>" in hover(document, "entry ^a")


def test_definition_and_highlight(model):
    assert model.request("definition", "(@Try1.^Fail")["range"]["start"] == model.position("Fail {")
    highlights = model.request("documentHighlight", "on ^ack")
    assert [model.text_in(h) for h in highlights] == ["ack"]
    assert [h["kind"] for h in model.request("documentHighlight", "reset ^t;")] == [3, 2, 2]


def test_rename_changes_every_use(model):
    (edits,) = model.request("rename", "Try1.^Ack", newName="Got it")["changes"].values()
    renamed = apply_edits(model.text, edits)
    assert renamed.count('"Got it"') == 4 and renamed.count("Ack") == 1  # The one in a comment.
    assert model.text_in(model.request("prepareRename", "Try1.A^ck")) == "Ack"
    assert model.request("prepareRename", "mach^ine Sender") is None


@pytest.mark.parametrize("place, name", [("^Timeout ->", "Wait"), ("clock ^t;", "total"),
                                         ("{^failed", "retrying"), ("^Timeout ->", "")])
def test_rename_refuses_a_name_that_is_taken_or_none(retry, place, name):
    with pytest.raises(ServerError, match="-32803"):
        retry.request("rename", place, newName=name)


def test_references_and_rename_reach_files_that_are_not_open(edit, tmp_path):
    texts = {"link.shsm": LINK, "other.shsm": USES_LINK, "unrelated.shsm": LINK}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    main = edit(USES_LINK, "main.shsm")

    def files(uris):
        return sorted(uri.rsplit("/", 1)[1].removesuffix(".shsm") for uri in uris)

    assert files([main.request("definition", "L.^Up")["uri"]]) == ["link"]
    assert files([main.request("definition", "link.shsm")["uri"]]) == ["link"]
    found = main.request("references", "L.^Up", context={"includeDeclaration": False})
    assert files(place["uri"] for place in found) == ["link", "main", "other"]
    changes = main.request("rename", "!^lost", newName="AG")["changes"]
    assert files(changes) == ["link", "main", "other"]
    assert 'AG !"AG";' in apply_edits(USES_LINK, changes[main.uri])
    symbols = main.client.request("workspace/symbol", {"query": "idl"})
    assert files(symbol["location"]["uri"] for symbol in symbols) == ["link", "unrelated"]


def test_document_symbols(model):
    outline = {symbol["name"]: symbol for symbol in model.request("documentSymbol")}
    assert list(outline)[:4] == ["total", "Attempt", "Sender", "abort_after_fail"]
    assert [child["name"] for child in outline["Attempt"]["children"]] == [
        "t", "Send", "Wait", "Timeout", "Ack", "Fail"]
    assert model.text_in(outline["Sender"]).endswith("gave_up;\n}")


def test_semantic_tokens_tell_names_from_keywords(start):
    client = start()
    types = client.initialize()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
    document = client.open("untitled:1", "/* 😀\n */ machine M { entry on {p}; on -> on on on; ? }")
    data, line, column, tokens = document.request("semanticTokens/full")["data"], 0, 0, []
    for down, right, length, kind, _ in zip(*[iter(data)] * 5):
        line, column = line + down, right + (0 if down else column)
        tokens.append((document.text_in({"start": {"line": line, "character": column},
                                         "end": {"line": line, "character": column + length}}), types[kind]))
    assert tokens == [
        ("/* 😀", "comment"), (" */", "comment"), ("machine", "keyword"), ("M", "class"),
        ("entry", "keyword"), ("on", "enumMember"), ("p", "variable"), ("on", "enumMember"),
        ("on", "enumMember"), ("on", "keyword"), ("on", "event")]


def test_folding(model):
    ranges = [(r["startLine"], r["endLine"], r.get("kind")) for r in model.request("foldingRange")]
    assert ranges[0] == (0, 1, "comment")
    assert ranges[2] == (model.position("machine Sender")["line"], model.position("gave_up")["line"], None)


def test_a_quick_fix_mends_the_file(retry):
    retry.replace("Wait -> Timeout", "Wait -> Timeuot")
    retry.published()
    (error,) = [d for d in retry.diagnostics() if d["code"] != "spec-fails"]
    (fix,) = retry.request("codeAction", range=error["range"], context={"diagnostics": [error]})
    assert fix["diagnostics"] == [error]
    assert apply_edits(retry.text, fix["edit"]["changes"][retry.uri]) == RETRY
    assert retry.request("codeAction", range=error["range"], context={"only": ["source"]}) == []


@pytest.mark.parametrize("mark, ending", [("", "\n"), ("", "\r\n"), ("\ufeff", "\n")])
def test_formatting_touches_only_what_it_must(edit, mark, ending):
    tidy = mark + LINK.replace("\n", ending)
    document = edit(tidy.replace("Idle -> Up", "Idle->Up"))
    (change,) = document.request("formatting", options={})
    assert apply_edits(document.text, [change]) == tidy
    assert offset_at(document.text, change["range"]["start"]) == tidy.index("  Idle -> Up")
    assert edit(tidy, "tidy.shsm").request("formatting", options={}) == []
    assert edit("machine   M {", "broken.shsm").request("formatting", options={}) == []
