"""Timed specs and deadlines in results, traces and the debugger's requests."""

import json

import pytest
from lsp_client import apply_edits

DOOR = """\
machine Door {
  clock t;
  entry Shut;
  state Open;
  Shut -> Open on push reset t;
  Open -> Shut when t >= 3;
}
timed spec closes: AG (@Open -> AF @Shut within 5);
"""


def ask(document, method, trace, **params):
    return document.client.request(f"gradus/{method}", {"trace": trace, **params})


def lens(document):
    return document.request("codeLens")[0]["command"]["title"]


def apply_fix(document, place):
    at = document.position(place)
    (fix,) = [action for action in document.request("codeAction", range={"start": at, "end": at}, context={})
              if "edit" in action]
    document.splice(0, len(document.text), apply_edits(document.text, fix["edit"]["changes"][document.uri]))
    return document.check()


def test_a_missed_bound_is_told_with_its_wait(edit):
    document = edit(DOOR)
    spec = document.checked()["closes"]
    assert (spec["verdict"], spec["timed"]) == ("fails", True)
    (evidence,) = document.gradus("evidence", spec="closes", resultId=spec["resultId"])
    assert "count" not in evidence and not evidence["more"]
    trace = evidence["traces"][0]
    assert trace["trigger"] == "1" and float(trace["endTime"]) > 5
    assert "more than 5 has passed" in trace["remarks"][0]
    assert "more than 5 has passed" in document.diagnostics("spec-fails")[0]["message"]
    assert ask(document, "inspect", trace["ref"], offset="1")["time"] == trace["endTime"]
    assert ask(document, "evaluate", trace["ref"], offset="1", formula="t > 5 & @Open")["value"] == "true"
    values = document.gradus("values", spec="closes", trace=trace["ref"], offset="1")["values"]
    assert {value["formula"]: value["holds"] for value in values if "holds" in value} == {"@Open": True, "@Shut": False}
    (file,) = document.gradus("generateTests", format="json", trace=trace["ref"])["files"]
    assert [step["state"] for step in json.loads(file["content"])["tests"][0]["steps"]] == [["Shut"], ["Open"]]


@pytest.mark.parametrize("guard, mended, worst", [(" when t >= 3", "after 3", "3"), ("", "urgent", "0")])
def test_a_timeout_that_nothing_forces_has_a_quick_fix(edit, guard, mended, worst):
    document = edit(DOOR.replace(" when t >= 3", guard))
    document.checked()
    document.splice(0, 0, "// A note.\n")
    document.check()
    assert apply_fix(document, "spec closes")["closes"]["verdict"] == "holds"
    assert f"Open -> Shut {mended};" in document.text and lens(document).endswith(f"at worst {worst}")


def test_a_verdict_that_the_clocks_overturn_offers_a_timed_spec(edit):
    document = edit("machine M { clock t; entry A; final B, Bad; A -> B when t >= 10; B -> Bad when t < 5; }\n"
                    "spec safe: AG !@Bad;")
    assert document.checked()["safe"]["verdict"] == "fails"
    assert lens(document).endswith(" — its traces cannot be timed; with the clocks it holds")
    assert apply_fix(document, "spec ^safe")["safe"]["verdict"] == "holds"
    assert "\ntimed spec safe" in document.text


def test_a_loop_that_stops_time_is_a_warning_and_a_caveat(edit):
    document = edit("machine M { entry A; state B; final Done; A -> B urgent; B -> A urgent; B -> Done on go; }\n"
                    "timed spec ends: AF @Done within 1;")
    assert document.checked()["ends"]["verdict"] == "holds"
    assert lens(document).endswith("but time can stop") and document.diagnostics("time-stops")


def test_clocks_and_timed_deadlock_have_values_where_the_trace_ends(edit):
    document = edit("machine M { clock t; entry A; final B; A -> B when t < 2; }\n"
                    "timed spec stuck: AG !(deadlock & t >= 2);")
    trace = document.checked()["stuck"]["firstTrace"]
    values = document.gradus("values", spec="stuck", trace=trace, offset="0")["values"]
    assert [value.get("holds") for value in values] == [None, False, True, True, True]


def test_a_simulation_cannot_wait_past_a_deadline(edit):
    document = edit(DOOR.replace("when t >= 3", "after 1..3"))
    opened = [{"move": "Shut -> Open on push"}]
    run = document.gradus("simulate", history=[*opened, {"wait": "0.5"}])
    (choice,) = run["choices"]
    assert (run["maxWait"], choice["possible"], choice["wait"]) == ("2.5", False, "0.5")
    late = document.gradus("simulate", history=[*opened, {"wait": "4"}])
    assert (late["applied"], late["problem"]) == (1, "a deadline stops time after 3")
