"""Data, regions and time in the editing features."""

import pytest
from lsp_client import ServerError, apply_edits
from lsp_models import SHOP


@pytest.fixture
def shop(edit):
    document = edit(SHOP)
    document.checked()
    assert [found["message"] for found in document.diagnostics() if found["code"] != "spec-fails"] == []
    return document


def hover(document, place):
    return document.request("hover", place)["contents"]["value"]


def test_completion_knows_the_new_forms(shop):
    words = {"true", "false", "min", "max", "len"}
    shared = {"N", "order", "receipt", "sold"}
    own = shared | {"tries", "limit"}
    in_client, in_day, in_parallel, at_top = "  Wait -> Done", "  Open.done", "  box till", "spec sells"
    for before, typed, expected in [
        (in_client, "Idle -> Wait do ", {"tries", "sold"}),
        (in_client, "Idle -> Wait do tries = 0, ", {"tries", "sold"}),
        (in_client, "Idle -> Wait do tries = min(tries, ", own | words),
        (in_client, "Idle -> Wait send ", {"up", "down"}),
        (in_client, "Idle -> Wait receive down(", own | words),
        (in_client, "Idle -> Wait for k ", {"in"}),
        (in_client, "Idle -> Wait for k in ", {"bool", "Msg", "N", "limit"}),
        (in_client, "Idle -> Wait for k in 0..N on buy[", own | words | {"k"}),
        (in_client, "Idle -> Wait when tries > 0 -> ", own | words | {"t", "forall", "exists", "has_room"}),
        (in_client, "Idle -> Wait after ", own | words),
        (in_client, "var more : ", {"bool", "Msg", "N", "limit"}),
        (in_client, "enter ", {"Idle", "Wait", "Done"}),
        (in_client, "leave Wait emit paid ", {"emit", "do", "reset"}),
        (in_day, "Open.", {"client", "till", "*", "done"}),
        (in_day, "Open.client.", {"Done", "*"}),
        (in_day, "Night -> Open.client.", {"Idle", "Wait", "Done"}),
        (in_parallel, "", {"box", "fair"}),
        (in_parallel, "box more : Client(", shared | words),
        (at_top, "timed ", {"spec"}),
        (at_top, "channel c : Msg ", {"size"}),
        (at_top, "spec s: EF Open.client.", {"tries"}),
        (at_top, "timed spec s: EF Open.client.", {"tries", "t"}),
        (at_top, "spec s: EF len(", {"up", "down"}),
        (at_top, "spec s: EF emit(", {"buy", "paid", "opened"}),
        (at_top, "spec s for Client(1): EF @", {"Idle", "Wait", "Done", "Client::", "Till::", "Shop::", "Day::"}),
    ]:
        start = shop.text.index(before)
        shop.splice(start, start, typed + "\n")
        items = shop.request("completion", f"{typed}^\n{before}")["items"]
        assert {item["label"] for item in items} == expected, typed
        shop.splice(start, start + len(typed) + 1, "")


@pytest.mark.parametrize("place, uses", [
    ("const ^N", 5), ("enum ^Msg", 3), ("{ ^order", 3), ("var ^sold", 5), ("channel ^up", 3),
    ("Client(^limit", 3), ("var ^tries", 5), ("for ^item", 2)])
def test_renaming_a_value_keeps_every_verdict(shop, place, uses):
    verdicts = [spec["verdict"] for spec in shop.checked().values()]
    (edits,) = shop.request("rename", place, newName="AG")["changes"].values()
    assert len(edits) == uses
    shop.splice(0, len(shop.text), apply_edits(shop.text, edits))
    assert [spec["verdict"] for spec in shop.check().values()] == verdicts


@pytest.mark.parametrize("place, name", [
    ("var ^tries", "sold"), ("var ^tries", "limit"), ("var ^tries", "t"), ("for ^item", "N"),
    ("const ^N", "tries"), ("var ^sold", "waiting"), ("{^waiting", "receipt")])
def test_rename_refuses_to_shadow_a_value(shop, place, name):
    with pytest.raises(ServerError, match="is taken"):
        shop.request("rename", place, newName=name)


def test_hover_explains_the_new_names(shop):
    assert hover(shop, "when ^tries").split("\n\n")[1:] == [
        "Each copy of Client has its own, which starts afresh when the copy is entered.", "Assigned in 1 place."]
    assert "Sent to in 1 place. Received from in 1 place." in hover(shop, "send ^up")
    assert "Its value is 2." in hover(shop, "0..^N")
    assert "enum Msg" in hover(shop, "up(^order")
    assert hover(shop, "buy[^item").startswith("item in 1..N")
    assert hover(shop, "box ^client").endswith("A region of Shop.")
    assert "enter Open emit opened" in hover(shop, "-> ^Open")
    assert "Regions: client, till" in hover(shop, ": ^Shop")
    assert "room for all that it sends" in hover(shop, "^send up")


@pytest.mark.parametrize("spec, english", [
    ("spec s: AG (on(buy[1]) -> !emit(paid));",
     "if the last step had the input buy[1], then the last step did not have the output paid."),
    ("spec s: forall k in 0..N : EF sold == k;", "For every k in 0..N, on some path, sooner or later sold == k holds."),
    ("timed spec s: AG (waiting -> AF !waiting within 2.5);",
     "On every timed run, at every moment, if waiting holds, then on every timed run, within a time of 2.5, "
     "waiting does not hold."),
])
def test_english_for_the_new_formulas(edit, spec, english):
    assert english in hover(edit(SHOP + spec), "spec ^s:")


def test_the_outline_and_the_colours_have_the_new_names(start):
    client = start()
    types = client.initialize()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
    document = client.open("untitled:1", SHOP)
    outline = {symbol["name"]: [child["name"] for child in symbol["children"]]
               for symbol in document.request("documentSymbol")}
    assert list(outline)[:5] == ["N", "Msg", "sold", "up", "down"]
    assert outline["Msg"] == ["order", "receipt"]
    assert outline["Client"] == ["limit", "tries", "t", "Idle", "Wait", "Done"]
    data, line, column, colours = document.request("semanticTokens/full")["data"], 0, 0, {}
    for down, right, length, kind, _ in zip(*[iter(data)] * 5):
        line, column = line + down, right + (0 if down else column)
        colours[SHOP.splitlines()[line][column:column + length]] = types[kind]
    assert [colours[word] for word in ("Msg", "sold", "up", "order", "item", "receive", "parallel", "done")] == [
        "enum", "property", "interface", "typeParameter", "typeParameter", "keyword", "keyword", "keyword"]


@pytest.mark.parametrize("old, new", [
    ("N = 2", "N = 3"), ("sold : 0..N = 0", "sold : 0..N = 1"), ("size 1", "size 2"), ("Client(N)", "Client(1)"),
    ("tries + 1", "tries + 0"), ("receive down(receipt)", "receive down(order)"), ("emit opened", "emit paid"),
    ("box till", "fair box till"), ("emit paid;", "emit paid fair;"), ("after 5", "after 6"), ("after 5", "urgent"),
    ("has_room = sold < N", "has_room = sold < 1"), ("Night -> Open", "Night -> Open.client.Wait")])
def test_no_verdict_outlives_a_change_that_bears_on_it(shop, old, new):
    before = {spec["resultId"] for spec in shop.checked().values()}
    shop.replace(old, new)
    assert before.isdisjoint(spec["resultId"] for spec in shop.check().values())


@pytest.mark.parametrize("first, second", [
    ("spec s: EF @Night", "timed spec s: EF @Night"),
    ("spec s for Client(1): EF tries == 2", "spec s for Client((1 + 1) * 1): EF tries == 2"),
    ("spec s: EF sold == (1 + 1) * 2", "spec s: EF sold == 1 + 1 * 2"),
    ("timed spec s: AF @Night within (1 + 1) * 2", "timed spec s: AF @Night within 1 + 1 * 2")])
def test_a_changed_spec_is_decided_again(edit, first, second):
    document = edit(f"{SHOP}{first};")
    before = document.checked()
    document.replace(first, second)
    after = document.check()
    assert [name for name in before if before[name]["resultId"] != after[name]["resultId"]] == ["s"]


def test_the_constants_setting_overrides_in_open_and_closed_files(client, edit, tmp_path):
    def configure(constants):
        client.notify("workspace/didChangeConfiguration", {"settings": {"gradus": {"constants": constants}}})
        (other,) = client.request("gradus/workspace")["files"]
        return document.check()["s"]["verdict"], other["specs"][0]["verdict"]

    text = "const N = 1;\nmachine M { var n : 0..N = N; final entry a; }\nspec s: n == 1;"
    (tmp_path / "other.shsm").write_text(text)
    document = edit(text)
    assert configure({}) == ("holds", "holds")
    assert configure({"N": 2, "elsewhere": True}) == ("fails", "fails")
    assert "Its value is 2, from the setting" in hover(document, "0..^N")
    assert configure({"N": "many"}) == ("unchecked", "unchecked") and "many" in document.diagnostics()[0]["message"]
    assert configure([1]) == ("holds", "holds")
    assert "gradus.constants" in client.sent("window/showMessage")[0]["message"]


def test_an_error_of_instantiation_shows_while_typing(shop):
    shop.replace("Client(N)", "Client(-1)")
    assert not any(spec["verdict"] == "holds" for spec in shop.published().values())
    assert shop.diagnostics("invalid-range")
