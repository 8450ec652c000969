"""Values, regions and fairness in results, traces and the debugger's requests."""

import json
import re

import pytest
from lsp_client import ServerError, apply_edits
from lsp_models import SHOP

COUNTER = """\
var n : 0..2 = 0;
machine M {
  entry a;
  a -> a on tick do n = n + 1;
}
"""

RIVALS = """\
machine Spinner { entry s; s -> s; }
machine Worker { entry Busy; final Done; Busy -> Done; }
parallel Both {
  box spinner : Spinner;
  box worker : Worker;
}
spec ends: AF @worker.Done;
"""

LOSSY = """\
machine M {
  entry Try;
  final Done;
  Try -> Try on lost;
  Try -> Done on ack;
}
spec ends: AF @Done;
"""


@pytest.fixture
def shop(edit):
    return edit(SHOP + "spec unpaid: AG !(@Night & sold == 1 & len(down) == 0);\n")


@pytest.fixture
def trace(shop):
    """The client orders, the till answers, the client pays, and night falls."""
    return shop.checked()["unpaid"]["firstTrace"]


def ask(document, method, trace, **params):
    return document.client.request(f"gradus/{method}", {"trace": trace, **params})


def by_name(variables):
    return {variable["name"]: variable["value"] for variable in variables}


def fixes(document, place):
    at = document.position(place)
    actions = document.request("codeAction", range={"start": at, "end": at}, context={})
    return {action["title"]: action["edit"]["changes"] for action in actions if "edit" in action}


def test_steps_have_their_values_and_say_which_region_moves(shop, trace):
    steps = ask(shop, "steps", trace, offset="0")["steps"]
    assert by_name(steps[0]["values"]) == {"sold": "0", "up": "[]", "down": "[]", "Open.client.tries": "0"}
    assert [by_name(v for v in step["values"] if v["changed"]) for step in steps] == [
        {}, {"up": "[order]", "Open.client.tries": "1"}, {"sold": "1", "up": "[]", "down": "[receipt]"},
        {"down": "[]"}, {}]
    assert [(v["kind"], shop.text_in(v["location"])) for v in steps[-1]["values"]] == [
        ("variable", "sold"), ("channel", "up"), ("channel", "down")]
    assert [[t.get("region") for t in step["transitions"]] for step in steps] == [
        [], ["Open.client"], ["Open.till"], ["Open.client"], [None]]
    assert (steps[1]["state"], [place["label"] for place in steps[1]["active"]]) == (
        ["Open"], ["Open.client.Wait", "Open.till.Ready"])
    assert [(step.get("input"), step["outputs"]) for step in steps[:4]] == [
        (None, ["opened"]), ("buy[1]", []), (None, []), (None, ["paid"])]
    assert any("Open.client.tries = 1" in step["message"]
               for step in shop.diagnostics("spec-fails")[-1]["relatedInformation"])


def test_a_parallel_box_folds_and_can_be_stepped_out_of(shop, trace):
    top = ask(shop, "fold", trace, offset="0", depth=0)["items"]
    assert [(item["name"], item.get("machine"), item["length"]) for item in top] == [
        ("Open", "Shop", "4"), ("Night", None, "1")]
    assert [item["name"] for item in ask(shop, "fold", trace, offset="0", depth=1)["items"]] == [
        "client.Idle | till.Ready", "client.Wait", "till.Served", "client.Done"]
    assert [ask(shop, "seek", trace, offset="1", move=move)["offset"] for move in ("over", "out")] == ["2", "4"]
    breakpoints = [{"uri": shop.uri, "line": shop.position(place)["line"]} for place in ("final Served", "exit Done")]
    stop = ask(shop, "continue", trace, offset="0", breakpoints=breakpoints)
    assert (stop["step"]["offset"], stop["hit"]) == ("2", [0])


def test_a_sequence_joins_each_send_to_its_receive(shop, trace):
    whole = ask(shop, "sequence", trace, offset="0")
    assert whole["lifelines"] == ["Day", "Open.client", "Open.till"]
    assert [row["lifelines"] for row in whole["rows"]] == [[0, 1, 2], [1], [2], [1], [0]]
    assert whole["messages"] == [{"label": "up(order)", "from": 1, "sentAt": "1", "to": 2, "receivedAt": "2"},
                                 {"label": "down(receipt)", "from": 2, "sentAt": "2", "to": 1, "receivedAt": "3"}]
    window = ask(shop, "sequence", trace, offset="2", limit=1)
    assert (window["next"], window["messages"]) == ("3", [
        {"label": "up(order)", "to": 2, "receivedAt": "2"}, {"label": "down(receipt)", "from": 2, "sentAt": "2"}])


def test_regions_are_threads_with_their_own_variables(shop, trace):
    seen = ask(shop, "inspect", trace, offset="1")
    assert [(thread["name"], thread["moved"], [frame["name"] for frame in thread["frames"]])
            for thread in seen["threads"]] == [
        ("Open.client", True, ["Wait", "client", "Open"]), ("Open.till", False, ["Ready", "till", "Open"])]
    assert [(v["name"], v["kind"], v["value"], v["changed"]) for v in seen["threads"][0]["frames"][0]["variables"]] == [
        ("limit", "parameter", "2", False), ("tries", "variable", "1", True), ("t", "clock", "0", False)]
    assert by_name(seen["variables"]) == {"sold": "0", "up": "[order]", "down": "[]"}


def test_a_watch_takes_names_expressions_events_and_formulas(shop, trace):
    def at(offset, formula):
        return ask(shop, "evaluate", trace, offset=str(offset), formula=formula)["value"]

    expected = {"up": "[order]", "Open.client.tries": "1", "tries": "1", "N": "2", "order": "order",
                "len(up)": "1", "Open.client.tries * N + sold": "2", "has_room": "true", "on(buy[1])": "true",
                "on(buy[2])": "false", "emit(paid)": "false", "EF emit(paid)": "true", "Open.client.t > 1": "false"}
    assert {formula: at(1, formula) for formula in expected} == expected
    assert (at(0, "emit(opened)"), at(3, "emit(paid)")) == ("true", "true")
    for wrong, message in [("1 / sold", "out of range"), ("1 / sold == 1", "out of range"), ("sould + 1", "sould")]:
        with pytest.raises(ServerError, match=f"-32803.*{message}"):
            at(1, wrong)


def test_a_specs_atoms_about_events_have_their_values_at_a_step(edit):
    document = edit(SHOP + "spec quiet: AG (emit(paid) -> sold == 0);")
    trace = document.checked()["quiet"]["firstTrace"]
    values = document.gradus("values", spec="quiet", trace=trace, offset=ask(document, "trace", trace)["focus"])
    assert [value["holds"] for value in values["values"]] == [False, False, True, False]


def test_a_simulation_has_values_and_channels_and_becomes_a_test(shop):
    run = shop.gradus("simulate", history=[])
    assert {"Open.client: Idle -> Wait on buy[2] for item = 2", "Open.client.* -> Night"} < {
        choice["id"] for choice in run["choices"]}
    for wanted in ("buy[2]", "Served"):
        (choice,) = [choice for choice in run["choices"] if wanted in choice["id"]]
        run = shop.gradus("simulate", history=[*run["history"], {"move": choice["id"]}])
        assert run["step"]["values"] == choice["target"]["values"]
    assert by_name(run["step"]["values"]) == {"sold": "1", "up": "[]", "down": "[receipt]", "Open.client.tries": "1"}
    assert run["maxWait"] == "5"
    assert len(ask(shop, "sequence", run["trace"], offset="0")["messages"]) == 2
    (file,) = shop.gradus("generateTests", format="json", trace=run["trace"])["files"]
    assert json.loads(file["content"])["tests"][0]["steps"][-1]["values"]["down"] == ["receipt"]


def test_the_graph_has_regions_actions_and_deep_paths(edit):
    document = edit(SHOP.replace("Night -> Open;", "Night -> Open.client.Wait fair;")
                    .replace("box till : Till", "fair box till[i in 1..N] : Till"))
    day, inside, client = (document.gradus("graph", live=True, machine=name) for name in ("Day", "Shop", "Client"))
    assert [(v["label"], v.get("parallel"), v["actions"]) for v in day["vertices"]] == [
        ("Open : Shop", True, ["enter emit opened"]), ("Night", None, [])]
    assert [(t["kind"], t.get("sourcePath"), t.get("targetPath"), t["clauses"]) for t in day["transitions"]] == [
        ("done", None, None, []), ("anywhere", ["Open", "client"], None, ["after 5"]),
        ("node", None, ["Open", "client", "Wait"], ["fair"])]
    assert inside["parallel"] and [(v["label"], v.get("copies"), v.get("fair")) for v in inside["vertices"]] == [
        ("client : Client(N)", None, None), ("till[i in 1..N] : Till", ["till[1]", "till[2]"], True)]
    assert client["declarations"][0] == "limit" and "tries : 0..limit = 0" in client["declarations"][1]


def test_a_step_out_of_range_is_one_error_with_its_steps(edit):
    document = edit(COUNTER + "spec low: AG n < 3;\nspec high: EF n == 2;\n")
    specs = document.checked()
    assert [spec["verdict"] for spec in specs.values()] == ["unchecked"] * 2
    (error,) = document.diagnostics()
    assert (error["code"], error["severity"]) == ("out-of-range", 1) and "`n` can be set to 3" in error["message"]
    assert error["range"]["start"]["line"] == document.position("a -> a")["line"]
    assert [step["message"][:2] for step in error["relatedInformation"]] == ["1.", "2.", "3.", "It"]
    trace = specs["low"]["errorTrace"]
    lens = document.request("codeLens")[0]["command"]
    assert (lens["title"], lens["arguments"]) == ("✗ no verdict: a value goes out of range", [trace])
    (action,) = document.request("codeAction", range=error["range"], context={})
    assert action["command"]["arguments"] == [trace]
    (evidence,) = document.gradus("evidence", spec="low", resultId=trace["resultId"])
    assert evidence["noun"] == "error" and "set to 3" in evidence["traces"][0]["remarks"][0]
    assert [by_name(step["values"])["n"] for step in ask(document, "steps", trace, offset="0")["steps"]] == list("012")
    assert ask(document, "evaluate", trace, offset="2", formula="n + 1")["value"] == "3"
    run = document.gradus("simulate", history=[], **{"from": {"trace": trace, "offset": "2"}})
    assert run["choices"] == [] and [fault["location"]["range"] for fault in run["faults"]] == [error["range"]]
    for method, params in [("generateTests", {"format": "json", "trace": trace}), ("moreTraces", {"spec": "low", "count": 5})]:
        with pytest.raises(ServerError, match="-32803"):
            document.gradus(method, **params)

    document.splice(0, 0, "// A note.\n")
    assert document.check()["low"]["errorTrace"] == trace
    assert document.diagnostics()[0]["range"]["start"]["line"] == document.position("a -> a")["line"]
    document.replace("on tick", "on tick when n < 2")
    assert [spec["verdict"] for spec in document.check().values()] == ["holds"] * 2
    assert document.diagnostics("out-of-range") == []


def test_a_model_without_specs_is_held_to_its_ranges_too(edit):
    document = edit(COUNTER)
    for _ in range(2):
        document.check()
        (error,) = document.diagnostics()
        assert error["code"] == "out-of-range" and len(error["relatedInformation"]) == 4
        document.splice(0, 0, "\n")


def test_a_range_error_in_an_open_library_marks_its_closed_importer(client, edit, tmp_path):
    library = COUNTER.replace("M {", "M(step) {").replace("n + 1", "n + step")
    (tmp_path / "library.shsm").write_text(library)
    (tmp_path / "main.shsm").write_text('import "library.shsm";\nspec s for M(1): AG true;\n')
    edit(library, "library.shsm").checked()
    client.request("gradus/workspace")
    (error,) = client.diagnostics[(tmp_path / "main.shsm").as_uri()]
    assert (error["code"], error["range"]["start"]["line"]) == ("out-of-range", 1)


@pytest.mark.parametrize("text, place, remark, mended", [
    (RIVALS, "box ^worker", "starves worker", "fair box worker"),
    (LOSSY, "Try -> Done", "passes over `Try -> Done on ack`", "Try -> Done on ack fair;")])
def test_an_unfair_loop_has_a_quick_fix(edit, text, place, remark, mended):
    document = edit(text)
    trace = document.checked()["ends"]["firstTrace"]
    assert any(remark in found for found in ask(document, "trace", trace)["remarks"])
    # The verdict is kept, and its fix must follow the text.
    document.splice(0, 0, "// A note.\n")
    assert fixes(document, "spec ends") == {}
    assert document.check()["ends"]["firstTrace"] == trace
    (changes,) = fixes(document, "spec ends").values()
    assert list(fixes(document, place).values()) == [changes]
    document.splice(0, len(document.text), apply_edits(document.text, changes[document.uri]))
    assert mended in document.text and document.check()["ends"]["verdict"] == "holds"


def test_a_pass_that_assumes_an_input_says_so(edit):
    document = edit("machine M { entry Wait; final Done; Wait -> Done on reply; }\nspec ends: AF @Done;")
    remark = "It holds provided that reply comes in Wait."
    assert document.checked()["ends"]["remarks"] == [remark]
    assert document.request("codeLens")[0]["command"]["title"].endswith(" — provided that reply comes in Wait")
    assert remark in document.request("hover", "spec ^ends")["contents"]["value"]
    assert document.diagnostics() == []


def test_a_goal_about_data_says_how_close_it_comes(edit):
    document = edit(COUNTER.replace("on tick", "on tick when n < 2") + "spec goal: EF n == 5;")
    closest = document.checked()["goal"]["closest"]
    assert closest["text"] == "n comes no closer than 2"
    assert ask(document, "trace", closest["trace"])["length"] == "3"


HUGE = """\
var x : 0..1000000 = 0;
var y : 0..1000000 = 0;
machine M { entry a; a -> a when x < 1000000 do x = x + 1; a -> a when y < 1000000 do y = y + 1; }
spec s: AG EF x == y;
"""


def test_a_long_search_reports_its_states_and_their_rate(client, edit):
    edit(HUGE)
    client.wait(lambda: any(re.fullmatch(r"[\d,]+ states, [\d,]+ a second", progress["value"].get("message", ""))
                            for progress in client.sent("$/progress")))


def test_a_search_that_gives_up_says_how_far_it_got(start):
    client = start()
    client.initialize({"memory": 2})
    document = client.open("untitled:1", HUGE)
    spec = document.checked()["s"]
    assert spec["verdict"] == "unknown" and re.fullmatch(r"after [\d,]+ states", spec["caveat"])
    assert re.search(r"[xy] \(\d+ values\)", document.diagnostics("spec-unknown")[0]["message"])
