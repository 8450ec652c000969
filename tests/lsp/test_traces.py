"""The gradus/* requests, and jumping to a counterexample."""

import json

import pytest
from lsp_client import ServerError
from lsp_models import RETRY, counter, diamond, flat

LABELS = ["Start", "Try1.Send", "Try1.Wait", "Try1.Timeout", "Try1.Fail", "Try2.Send", "Try2.Wait",
          "Try2.Ack", "Success"]


def first_trace(document, spec="abort_after_fail"):
    return document.checked()[spec]["firstTrace"]


def evidence(document, spec, **more):
    return document.gradus("evidence", spec=spec["name"], resultId=spec["resultId"], **more)


def test_a_code_action_jumps_to_where_the_property_breaks(retry):
    place = retry.position("AF @Abort);")
    (action,) = retry.request("codeAction", range={"start": place, "end": place}, context={})
    assert action["title"] == "Jump to counterexample of abort_after_fail"
    assert action["command"]["arguments"] == retry.request("codeLens")[0]["command"]["arguments"]
    retry.client.request("workspace/executeCommand", action["command"])
    (shown,) = retry.client.sent("window/showDocument")
    assert (shown["uri"], retry.text_in(shown["selection"])) == (retry.uri, "Timeout -> Fail")


def test_a_client_with_its_own_commands_is_offered_none(start):
    result = start().initialize(initializationOptions={"clientCommands": True})
    assert "executeCommandProvider" not in result["capabilities"]


def test_a_trace_runs_on_through_its_explanation(retry):
    trace = retry.gradus("trace", trace=first_trace(retry))
    assert [trace[key] for key in ("length", "start", "end", "focus", "loopAt", "timing")] == [
        "9", "0", "4", "4", "8", "feasible"]
    assert [(part["formula"], part["start"], part["end"]) for part in trace["parts"]] == [
        ("AG (@Try1.Fail -> AF @Abort)", "0", "4"), ("AF @Abort", "4", "8")]
    (nested,) = evidence(retry, retry.checked()["abort_after_fail"], path=trace["ref"]["path"])
    assert (nested["holds"], nested["count"], retry.text_in(nested["location"])) == (False, "1", "AF @Abort")
    assert [nested["traces"][0][key] for key in ("start", "end", "text")] == ["4", "8", trace["text"]]


def test_steps_come_in_windows(retry):
    trace = first_trace(retry)
    steps = retry.gradus("steps", trace=trace, offset="0")["steps"]
    assert [step["label"] for step in steps] == LABELS
    assert [step["part"] for step in steps] == [0] * 5 + [1] * 4
    assert retry.gradus("steps", trace=trace, offset="5", limit=2) == {"steps": steps[5:7], "next": "7"}
    assert (steps[5]["gained"], steps[5]["lost"]) == (["retrying"], ["failed"])
    assert (steps[1]["transition"]["event"], steps[2]["transition"]["emits"]) == ("request", ["message"])
    assert retry.text_in(steps[3]["transition"]["location"]) == "Wait -> Timeout when t > 2"
    assert retry.text_in(steps[3]["location"]) == "Timeout"
    assert float(steps[3]["time"]) > float(steps[2]["time"]) + 2


@pytest.mark.parametrize("move, offset, label", [
    ("over", 0, "Try2.Send"), ("over", 1, "Try1.Wait"), ("over", 4, "Success"), ("over", 8, "Success"),
    ("out", 2, "Try2.Send"), ("out", 4, "Try2.Send"), ("out", 6, "Success"), ("out", 0, "Success"),
])
def test_stepping_over_and_out(retry, move, offset, label):
    assert retry.gradus("seek", trace=first_trace(retry), offset=str(offset), move=move)["label"] == label


def test_stepping_out_of_a_visit_that_two_parts_share(edit):
    document = edit(RETRY + "spec split: AG (@Try1.Wait -> AG !@Success);")
    assert document.gradus("seek", trace=first_trace(document, "split"), offset="1", move="out")[
        "label"] == "Success"


def test_a_trace_of_two_to_the_hundred_steps_opens_anywhere(edit):
    document = edit(counter(100).split("spec ")[0] + "spec never: AG !@z;")
    trace, half = first_trace(document, "never"), 2**101 - 2
    top = document.gradus("fold", trace=trace, offset="0", depth=0)["items"]
    assert [(item["name"], int(item["length"]), int(item["step"]["offset"])) for item in top] == [
        ("i", 1, 0), ("lo", half, 1), ("hi", half, half + 1), ("z", 1, 2 * half + 1)]
    inner = document.gradus("fold", trace=trace, offset=str(half + 1), depth=1, limit=2)
    assert [item["step"]["label"] for item in inner["items"]] == ["hi.i", "hi.lo.i"]
    assert inner["next"] == str(half + 2**100)
    assert document.gradus("seek", trace=trace, offset="0", move="over")["offset"] == str(half + 1)
    steps = document.gradus("steps", trace=trace, offset=str(half), limit=2)["steps"]
    assert [step["label"] for step in steps] == ["lo.z", "hi.i"]


def test_more_traces_and_where_they_part(edit):
    document = edit(diamond(4).split("spec ")[0] + "spec few: A<=1 G !@z;")
    old = document.checked()["few"]
    (before,) = evidence(document, old)
    assert (before["count"], len(before["traces"]), before["more"]) == ("16", 3, True)
    new = document.gradus("moreTraces", spec="few", count=50)
    (after,) = evidence(document, new)
    assert (len(after["traces"]), after["more"]) == (16, False)
    walks = [[step["label"] for step in document.gradus("steps", trace=t["ref"], offset="0")["steps"]]
             for t in after["traces"]]
    for trace, earlier, walk in zip(after["traces"][1:], walks, walks[1:]):
        assert int(trace["partsAt"]) == next(i for i in range(len(walk)) if walk[i] != earlier[i])
    with pytest.raises(ServerError, match="-32801"):
        evidence(document, old)
    assert document.check()["few"]["resultId"] == new["resultId"]


def test_an_infeasible_trace_names_its_conflicts_and_is_no_test(edit):
    document = edit(RETRY.replace("total < 10", "total < 1"))
    trace = document.gradus("trace", trace=first_trace(document))
    assert trace["timing"] == "infeasible"
    assert {(c["offset"], c["guard"]) for c in trace["conflicts"]} == {("3", "t > 2"), ("5", "total < 1")}
    with pytest.raises(ServerError, match="cannot be a test"):
        document.gradus("generateTests", format="json", trace=trace["ref"])


def test_subformula_values_at_a_step(retry):
    values = retry.gradus("values", spec="abort_after_fail", state=["Try1", "Fail"])["values"]
    assert [(v["depth"], v["formula"], v["holds"], v.get("count")) for v in values] == [
        (0, "AG (@Try1.Fail -> AF @Abort)", False, "1"), (1, "@Try1.Fail -> AF @Abort", False, None),
        (2, "@Try1.Fail", True, None), (2, "AF @Abort", False, "1"), (3, "@Abort", False, None)]


def test_doubling_defines_are_opened_once(edit):
    defines = "".join(f"define d{n + 1} = d{n} & d{n};\n" for n in range(80))
    document = edit(f"machine M {{ entry a {{d0}}; a -> a; }}\n{defines}spec s: AG d80;")
    assert document.checked()["s"]["verdict"] == "holds"
    result = document.gradus("values", spec="s", state=["a"])
    assert (len(result["values"]), result["truncated"]) == (242, False)


def test_a_graph_agrees_with_the_steps(retry):
    graph = retry.gradus("graph")
    assert (graph["machine"], graph["roots"], graph["truncated"]) == ("Sender", ["Sender"], False)
    assert [(v["name"], v.get("machine"), v["props"]) for v in graph["vertices"]][:3] == [
        ("Start", None, []), ("Try1", "Attempt", []), ("Try2", "Attempt", ["retrying"])]
    taken = retry.gradus("steps", trace=first_trace(retry), offset="5")["steps"][0]["transition"]
    assert graph["transitions"][taken["index"]] == taken
    assert retry.gradus("graph", machine="Attempt")["clocks"] == ["t"]


def test_a_large_graph_is_cut_around_a_vertex(edit):
    graph = edit(flat(200)).gradus("graph", limit=10, around="s150")
    names = {vertex["name"] for vertex in graph["vertices"]}
    assert (len(names), graph["vertexCount"], graph["truncated"]) == (10, 200, True)
    assert {"s149", "s150", "s151"} <= names
    assert all({t["source"], t["target"]} <= names for t in graph["transitions"])


def test_moves(retry):
    assert [move["target"]["label"] for move in retry.gradus("moves")["moves"]] == ["Try1.Send"]
    moves = retry.gradus("moves", state=["Try2", "Wait"])["moves"]
    assert [(m["target"]["label"], m["target"]["gained"]) for m in moves] == [
        ("Try2.Ack", []), ("Try2.Timeout", [])]
    assert retry.gradus("moves", state=["Success"])["moves"] == []


def test_tests_come_from_the_unsaved_buffer(retry):
    retry.replace("on ack", "on confirmed")
    result = retry.gradus("generateTests", format="json")
    tests = json.loads(result["files"][0]["content"])["tests"]
    assert (result["tests"], result["uncovered"]) == (len(tests), [])
    assert "confirmed" in {step["event"] for test in tests for step in test["steps"]}
    (file,) = retry.gradus("generateTests", format="gtest", cover="specs")["files"]
    assert file["name"] == "retry_test.cpp"


def test_tests_that_wait_past_a_timeout_are_named(retry):
    late = "machine M { clock t; entry a; final b, c; a -> b when t >= 1; a -> c on go when t >= 5; }"
    retry.splice(0, len(retry.text), late)
    (goal,) = retry.gradus("generateTests", format="pytest")["uncovered"]
    assert "a -> c" in goal["goal"] and goal["reason"].startswith("preempted")
    trace = retry.gradus("simulate", history=[{"move": "a -> c on go"}])["trace"]
    assert retry.gradus("generateTests", format="pytest", trace=trace)["overdue"] == ["simulation"]
    assert retry.gradus("generateTests", format="json", trace=trace)["overdue"] == []


def test_one_trace_becomes_one_test(retry):
    (file,) = retry.gradus("generateTests", format="json", trace=first_trace(retry))["files"]
    (test,) = json.loads(file["content"])["tests"]
    assert [".".join(step["state"]) for step in test["steps"]] == LABELS


GOES_ON = """machine M {
  clock t; entry a; state b {p}; final c {p}, d {p}, e, f;
  a -> b when t > 2; b -> c when t < 1; b -> d when t < 1; b -> e; b -> f; c -> e; d -> e;
}
spec s: E F (p & EX @e & EX !p);
"""


def test_a_trace_that_is_timed_in_part_becomes_one_test_also_after_an_edit(edit):
    document = edit(GOES_ON)

    def exported(spec):
        (file,) = document.gradus("generateTests", format="json", trace=spec["firstTrace"])["files"]
        return [(test["description"], [step["state"][0] for step in test["steps"]])
                for test in json.loads(file["content"])["tests"]]

    before = document.checked()["s"]
    assert "that far it can be timed" in document.gradus("trace", trace=before["firstTrace"])["timingText"]
    expected = [("s: witness 1, then witness 1 of EX @e", ["a", "b", "e"])]
    assert exported(before) == expected
    document.replace("spec s", "spec other: AG (AF @a | AF @b | AF @c);\nspec s")
    after = document.check()["s"]
    assert (after["resultId"], exported(after)) == (before["resultId"], expected)


def test_a_nested_trace_has_its_own_times_on_the_way_to_it(edit):
    document = edit("""machine M {
      clock t, u; entry a; state b; final late, soon;
      a -> b reset u; b -> late when t > 5 & u < 1; b -> soon when t < 1;
    }
    spec s: EF (EX @late & EX @soon);""")
    ref = first_trace(document, "s")

    def times(path, offset="0"):
        steps = document.gradus("steps", trace={**ref, "path": path}, offset=offset)["steps"]
        return [float(step["time"]) for step in steps]

    assert times([0, 0, 0, 0])[1] > 4
    assert (times([0, 0, 1, 0]), times([0, 0, 1, 0], "1")) == ([0, 0, 0], [0, 0])


def test_what_does_not_exist_is_refused(retry):
    trace = first_trace(retry)
    for name, params in [
        ("steps", {"trace": trace, "offset": "9"}), ("steps", {"trace": trace, "offset": "-1"}),
        ("steps", {"trace": trace, "offset": 0}), ("trace", {"trace": {**trace, "path": [0]}}),
        ("trace", {"trace": {**trace, "path": [0, 1]}}), ("trace", {"trace": {**trace, "spec": "x"}}),
        ("fold", {"trace": trace, "offset": "0", "depth": 1}),
        ("fold", {"trace": trace, "offset": "6", "depth": 0}),
        ("seek", {"trace": trace, "offset": "0", "move": "up"}), ("graph", {"machine": "Nobody"}),
        ("moves", {"state": ["Try1"]}), ("moves", {"state": []}), ("moves", {"state": ["Start", "x"]}),
        ("generateTests", {"format": "word"}),
    ]:
        with pytest.raises(ServerError, match="-32602"):
            retry.gradus(name, **params)
