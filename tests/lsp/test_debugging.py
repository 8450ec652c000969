"""What a debugger asks, a live diagram, and how close a path comes to a goal."""

import json

import pytest
from lsp_client import ServerError
from lsp_models import counter, flat

PURSE = """\
machine M {
  entry Idle {calm};
  state Busy {busy}, Rich {calm, rich}, Lost, Beyond;
  Idle -> Busy on go;
  Busy -> Rich;
  Rich -> Idle;
  Lost -> Beyond;
}
"""


@pytest.fixture
def trace(retry):
    return retry.checked()["abort_after_fail"]["firstTrace"]


def ask(document, method, trace, **params):
    return document.client.request(f"gradus/{method}", {"trace": trace, **params})


def on(document, place):
    return {"uri": document.uri, "line": document.position(place)["line"]}


def stops(document, trace, breakpoints, offset="0", backward=False):
    found = []
    while (stop := ask(document, "continue", trace, offset=offset, breakpoints=breakpoints, backward=backward))["hit"]:
        offset = stop["step"]["offset"]
        found.append((int(offset), stop["hit"]))
    return found, int(stop["step"]["offset"])


def test_boxes_are_the_call_stack_and_clocks_are_variables(retry, trace):
    step = ask(retry, "steps", trace, offset="3", limit=1)["steps"][0]
    seen = ask(retry, "inspect", trace, offset="3")
    (thread,) = seen["threads"]
    assert (thread["name"], thread["moved"], seen["time"]) == ("Sender", True, step["time"])
    assert [(f["name"], f["machine"], retry.text_in(f["location"])) for f in thread["frames"]] == [
        ("Timeout", "Attempt", "Timeout"), ("Try1", "Sender", "Try1")]
    assert [(v["name"], v["value"]) for v in thread["frames"][0]["variables"]] == [("t", step["time"])]
    assert [(v["name"], v["kind"], v["value"]) for v in seen["variables"]] == [("total", "clock", step["time"])]
    assert ask(retry, "inspect", trace, offset="5")["threads"][0]["frames"][0]["variables"][0]["value"] == "0"


def test_any_formula_has_a_value_and_a_count_at_a_step(retry, trace):
    def at(offset, formula):
        found = ask(retry, "evaluate", trace, offset=offset, formula=formula)
        return found["value"], found.get("count")

    assert at("0", "EF @Success") == ("true", "2")
    assert at("4", "E>1 F @Success // a note") == ("false", "1")
    assert at("4", "failed & !retrying") == ("true", None)
    assert at("5", "Try2.t") == ("0", None)
    retry.replace("Start -> Try1", "Start -> Nowhere")
    assert at("0", "EX @Try1") == ("true", "1")  # About the text that the trace is about.
    for wrong, message in [("EF @Sucess", "Sucess"), ("true; spec x: true", "no `;`"), ("", "expected")]:
        with pytest.raises(ServerError, match=f"-32803.*{message}"):
            at("0", wrong)


def test_breakpoints_on_vertices_and_transitions(retry, trace):
    breakpoints = [on(retry, "Send -> Wait"), on(retry, "box Try2"), on(retry, "clock total"),
                   {"uri": retry.uri, **retry.position("Ack, F^ail")}]
    assert [found.get("label") for found in ask(retry, "breakpoints", trace, breakpoints=breakpoints)] == [
        "Send -> Wait", "Try2", None, "Fail"]
    hits = [(2, [0]), (4, [3]), (5, [1]), (6, [0])]
    assert stops(retry, trace, breakpoints) == (hits, 8)
    assert stops(retry, trace, breakpoints, "8", backward=True) == (hits[::-1], 0)
    assert stops(retry, trace, []) == ([], 8)


def test_a_breakpoint_is_found_past_a_box_of_any_length(edit):
    document = edit(counter(60).split("spec ")[0] + "machine Top { entry s; box c : L60;\n final e;\n"
                    " s -> c; c.z -> e; }\nspec never: AG !@e;")
    trace = document.checked()["never"]["firstTrace"]
    last = int(ask(document, "trace", trace)["length"]) - 1
    assert last > 2**60
    assert stops(document, trace, [on(document, "final e")]) == ([(last, [0])], last)
    assert stops(document, trace, [on(document, "box c : L60")], str(last), backward=True) == ([(1, [0]), (0, [0])], 0)


def test_a_simulation_keeps_clocks_and_becomes_a_test(retry):
    def run(*history):
        return retry.gradus("simulate", history=list(history))

    history = []
    for _ in range(2):
        (choice,) = run(*history)["choices"]
        history.append({"move": choice["id"]})
    waiting = run(*history, {"wait": "1.5"})
    assert (waiting["time"], waiting["step"]["time"], waiting["step"]["label"]) == ("1.5", "0", "Try1.Wait")
    (timeout,) = [choice for choice in waiting["choices"] if not choice["possible"]]
    assert (timeout["label"], timeout["when"]) == ("Wait -> Timeout when t > 2", "after 2")
    assert ask(retry, "evaluate", waiting["trace"], offset="2", formula="total")["value"] == "1.5"
    assert ask(retry, "evaluate", waiting["trace"], offset="2", formula="EX true")["count"] == "2"
    late = run(*waiting["history"], {"move": timeout["id"]})
    assert float(late["time"]) == pytest.approx(1.5 + float(timeout["wait"]))
    assert ask(retry, "trace", late["trace"])["text"] == "Start, Try1.(Send, Wait, Timeout)"
    values = retry.gradus("values", spec="abort_after_fail", trace=late["trace"], offset="3")["values"]
    assert values[0]["holds"] is False
    (file,) = retry.gradus("generateTests", format="json", trace=late["trace"])["files"]
    (test,) = json.loads(file["content"])["tests"]
    assert [(step["state"][-1], step["time"]) for step in test["steps"]] == [
        ("Start", 0), ("Send", 0), ("Wait", 0), ("Timeout", float(late["time"]))]


def test_a_simulation_starts_from_a_trace_and_survives_edits(retry, trace):
    run = retry.gradus("simulate", history=[], **{"from": {"trace": trace, "offset": "4"}})
    assert run["step"]["label"] == "Try1.Fail" and float(run["time"]) > 2
    retry.replace("  Send -> Wait", "  Send -> Ack on luck;\n  Send -> Wait")
    assert retry.gradus("simulate", history=run["history"])["step"]["label"] == "Try1.Fail"
    retry.replace("Timeout -> Fail", "Timeout -> Ack")
    again = retry.gradus("simulate", history=run["history"])
    assert (again["applied"], again["problem"]) == (len(run["history"]) - 1, "Timeout -> Fail is not offered here")
    with pytest.raises(ServerError, match="-32801"):
        ask(retry, "trace", run["trace"])
    with pytest.raises(ServerError, match="-32602"):
        retry.gradus("simulate", history=[{"wait": "soon"}])


@pytest.mark.parametrize("broken", [
    "", "spec é: AG (nope ->;\n", "spec open: EF\n", "define d = nope;\ndefine e = d;\nspec s: e;\n", "timed\n"])
def test_the_live_graph_follows_unsaved_text_despite_broken_formulas(retry, broken):
    retry.replace("machine Sender {", broken + "machine Sender {\n  state Fresh;")
    graph = retry.gradus("graph", live=True)
    assert (graph["machine"], retry.text_in(graph["vertices"][0]["location"])) == ("Sender", "Fresh")
    assert "Fresh" not in [vertex["name"] for vertex in retry.gradus("graph")["vertices"]]
    retry.replace("Start -> Try1", "Start -> Nowhere")
    with pytest.raises(ServerError, match="-32803.*has errors"):
        retry.gradus("graph", live=True)


@pytest.mark.parametrize("formula, text, path", [
    ("EF (calm & rich & busy)", "calm & rich can be reached, but never together with busy", "Idle, Busy, Rich"),
    ("E[calm U rich]", "rich can be reached, but calm becomes false first on every way there", "Idle, Busy"),
    ("EF @Beyond", "@Beyond is true in no state that can be reached", None),
])
def test_a_goal_without_a_witness_says_how_close_a_path_comes(edit, formula, text, path):
    document = edit(f"{PURSE}spec goal: {formula};")
    closest = document.checked()["goal"]["closest"]
    (lens,) = document.request("codeLens")
    assert closest["text"] == text and text in lens["command"]["title"]
    assert text in document.diagnostics("spec-fails")[0]["message"]
    if path is None:
        assert "trace" not in closest
        return
    assert lens["command"]["arguments"] == [closest["trace"]]
    (evidence,) = document.gradus("evidence", spec="goal", resultId=closest["trace"]["resultId"])
    assert (evidence["noun"], evidence["traces"][0]["text"]) == ("attempt", path)
    values = document.gradus("values", spec="goal", trace=closest["trace"], offset=evidence["traces"][0]["focus"])
    assert [value["holds"] for value in values["values"] if value["formula"] == "calm"] == ["Rich" in path]
    document.replace("spec goal", "// A note.\nspec renamed")
    assert document.check()["renamed"]["closest"]["text"] == text


def test_a_location_that_is_missed_names_the_transition_that_is_never_taken(edit):
    document = edit("machine In { entry a; exit x, y; a -> x; }\n"
                    "machine M { entry s; box B : In; final Won, Lost; s -> B; B.x -> Lost; B.y -> Won on luck; }\n"
                    "spec wins: EF @Won;\nspec inner: EF @B.y;\nspec some: E>5 F @Lost;")
    specs = document.checked()
    assert specs["wins"]["closest"]["text"] == "B can be reached, but `B.y -> Won on luck` is never taken"
    assert specs["inner"]["closest"]["text"] == "B can be entered, but no path in it gets to y"
    assert "closest" not in specs["some"]


def test_a_large_model_gets_its_verdicts_before_its_traces(edit):
    document = edit(flat(10_000).split("spec ")[0] + "spec never: AG false;")
    final = document.checked()["never"]
    early = [results["specs"][0] for results in document.client.sent("gradus/resultsChanged")
             if results["specs"][0].get("tracing")]
    assert (early[0]["verdict"], early[0]["summary"]) == ("fails", "not yet counted")
    assert final["summary"].startswith("infinitely many counterexamples")
    assert "firstTrace" not in early[0] and early[0]["resultId"] != final["firstTrace"]["resultId"]
    assert not final["tracing"] and not final["cut"]
