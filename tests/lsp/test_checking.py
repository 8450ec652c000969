"""When specs are checked, and what the editor shows of it."""

import pytest
from lsp_client import ServerError, text_in
from lsp_models import LINK, RETRY, USES_LINK, counter, endless

FLAWED = """\
machine M {
  entry a;
  state stuck, island;
  a -> a;
  a -> stuck;
}
spec idle: AG (@island -> AF @a);
spec bad: AG !@stuck;
"""


def lenses(document):
    return [lens["command"]["title"] for lens in document.request("codeLens")]


def ids(specs):
    return {name: spec["resultId"] for name, spec in specs.items()}


def test_a_failing_spec_is_one_error_with_its_count_and_trace(retry):
    (failure,) = retry.diagnostics()
    assert (failure["severity"], failure["code"]) == (1, "spec-fails")
    assert retry.text_in(failure) == "abort_after_fail"
    assert "1 counterexample" in failure["message"]
    assert "Start, Try1.(Send, Wait, Timeout, Fail), Try2.(Send, Wait, Ack), Success" in failure["message"]
    assert "can be timed" in failure["message"]


def test_related_information_walks_through_the_nested_explanation(retry):
    steps = retry.diagnostics()[0]["relatedInformation"]
    assert [retry.text_in(step["location"]).split(" on ")[0].split(" emit")[0] for step in steps] == [
        "Start", "Start -> Try1", "Send -> Wait", "Wait -> Timeout when t > 2", "Timeout -> Fail",
        "Try1.Fail -> Try2 when total < 10", "Send -> Wait", "Wait -> Ack", "Try2.Ack -> Success",
        "Try2.Ack -> Success"]
    assert steps[1]["message"] == "2. Try1.Send on request at time 0"
    assert "AF @Abort is false" in steps[4]["message"]
    assert "stays here forever" in steps[-1]["message"]


def test_a_huge_trace_is_told_by_its_ends(edit):
    document = edit(counter(40).split("spec ")[0] + "spec never: AG !@z;")
    document.checked()
    steps = [step["message"] for step in document.diagnostics("spec-fails")[0]["relatedInformation"]]
    assert len(steps) <= 102
    assert sum("left out" in step for step in steps) == 1
    assert steps[-1].startswith(f"{2**42 - 2:,}. z")


def test_conflicting_guards_are_named_at_their_places(edit):
    document = edit(RETRY.replace("total < 10", "total < 1"))
    document.checked()
    (failure,) = document.diagnostics("spec-fails")
    assert "cannot be timed" in failure["message"] and "ignoring the guards" in failure["message"]
    conflicts = [step for step in failure["relatedInformation"] if "conflict" in step["message"]]
    assert {document.text_in(step["location"]) for step in conflicts} == {"t > 2", "total < 1"}


def test_warnings_stand_at_the_vertex_or_the_subformula(edit):
    document = edit(FLAWED)
    assert document.checked()["idle"]["vacuous"]
    warnings = {d["code"]: document.text_in(d) for d in document.diagnostics() if d["severity"] == 2}
    assert (warnings["deadlock"], warnings["unreachable-state"]) == ("stuck", "island")
    assert warnings["vacuous-spec"] in ("@island", "AF @a", "@a")


def test_errors_show_while_typing_and_hide_every_pass(retry):
    assert [title[0] for title in lenses(retry)] == ["✗", "✓", "✓", "✓"]
    retry.replace("Wait -> Ack", "Wait -> Akc")
    specs = retry.published()
    assert "Akc" in [retry.text_in(d) for d in retry.diagnostics()]
    assert [spec["verdict"] for spec in specs.values()] == ["fails"] + ["unchecked"] * 3
    assert not any("holds" in title for title in lenses(retry))
    assert "holds" not in retry.request("hover", "two_ways")["contents"]["value"].split("Spec")[1]
    retry.save()
    assert {spec["verdict"] for spec in retry.checked().values()} == {"unchecked"}


def test_an_edit_makes_verdicts_stale_until_the_save(retry):
    retry.replace("AF @Abort);", "AF (@Abort | @Success));")
    assert all(spec["stale"] for spec in retry.published().values())
    assert all(title.startswith("stale") for title in lenses(retry))
    assert retry.diagnostics()[0]["message"].startswith("(stale)")
    refreshes = len(retry.client.sent("workspace/codeLens/refresh"))
    retry.save()
    assert retry.checked()["abort_after_fail"]["verdict"] == "holds"
    assert retry.diagnostics("spec-fails") == []
    retry.client.wait(lambda: len(retry.client.sent("workspace/codeLens/refresh")) > refreshes)


def test_stale_steps_follow_their_text(retry):
    def places():
        steps = retry.diagnostics("spec-fails")[0]["relatedInformation"]
        return [retry.text_in(step["location"]) for step in steps]

    before = places()
    retry.replace("clock total;", "clock total;\n\nprop spare;\n")
    retry.replace("  Try1.Fail -> Try2", "  Try1.Fail -> Abort on quit;\n  Try1.Fail -> Try2")
    retry.published()
    assert places() == before


def test_an_edit_to_one_spec_rechecks_only_that_spec(retry):
    before = ids(retry.checked())
    retry.replace("E>1 F @Success", "E>2 F @Success")
    after = retry.check()
    assert after["two_ways_to_succeed"]["verdict"] == "fails"
    assert [name for name in before if before[name] != ids(after)[name]] == ["two_ways_to_succeed"]


@pytest.mark.parametrize("old, new", [
    ("machine M {", "// A note.\n\nmachine   M\n{"),
    ("AG !@stuck", "AG (!(@stuck))"),
    ("spec idle", "define unused = EF @a & EX @a;\nspec idle"),
])
def test_an_edit_that_changes_no_meaning_rechecks_nothing(edit, old, new):
    document = edit(FLAWED)
    before = ids(document.checked())
    document.replace(old, new)
    assert ids(document.check()) == before
    kept = document.diagnostics()
    document.close()
    fresh = edit(document.text)
    fresh.check()
    assert kept == fresh.diagnostics()


@pytest.mark.parametrize("old, new", [
    ("Fail {failed}", "Fail {failed, x}"), ("Try1.Fail -> Try2", "Try1.Fail -> Abort"),
    ("t > 2", "t > 20"), ("t > 2", "t >= 2"), ("on ack", "on okay"), (" reset t;", ";"),
    ("final Success", "state Success"), ("emit gave_up", "emit quit"),
])
def test_any_change_to_a_machine_rechecks_every_spec(retry, old, new):
    before = ids(retry.checked())
    retry.replace(old, new)
    assert set(ids(retry.check()).values()).isdisjoint(before.values())


def test_a_change_to_a_define_rechecks_its_users(edit):
    document = edit(FLAWED + "define goal = @a;\nspec reach: EF goal;\n")
    assert document.checked()["reach"]["verdict"] == "holds"
    document.replace("goal = @a", "goal = @island")
    assert document.check()["reach"]["verdict"] == "fails"


def test_an_allow_comment_takes_effect_on_save(edit):
    document = edit(FLAWED)
    document.checked()
    document.replace("  state stuck", "  // gradus: allow(deadlock)\n  state stuck")
    document.check()
    assert document.diagnostics("deadlock") == [] and document.diagnostics("unreachable-state")


def test_checking_as_you_type(start):
    client = start()
    client.initialize({"checkOn": "type", "debounce": 1})
    document = client.open("untitled:1", RETRY)
    document.checked()
    document.replace("E>1 F", "E>2 F")
    assert document.checked()["two_ways_to_succeed"]["verdict"] == "fails"


def test_manual_checking_from_pulled_settings(start):
    client = start()
    client.configuration = {"checkOn": "manual", "traces": "many"}
    client.initialize(capabilities={"workspace": {"configuration": True}})
    client.wait(lambda: client.sent("window/showMessage"))
    assert "gradus.traces" in client.sent("window/showMessage")[0]["message"]
    document = client.open("untitled:1", RETRY)
    document.save()
    assert not document.gradus("results")["checking"]
    command = document.request("codeLens")[0]["command"]
    assert command["title"] == "not checked"
    client.request("workspace/executeCommand", command)
    document.published(lambda results: results["specs"][0]["verdict"] == "fails")


def test_a_new_number_of_traces_rechecks(retry):
    retry.client.notify("workspace/didChangeConfiguration", {"settings": {"gradus": {"traces": 1}}})
    spec = retry.check()["two_ways_to_succeed"]
    (evidence,) = retry.gradus("evidence", spec=spec["name"], resultId=spec["resultId"])
    assert (evidence["count"], len(evidence["traces"])) == ("2", 1)


def becomes(document, verdict):
    document.published(lambda r: (r["specs"][0]["verdict"], r["specs"][0]["stale"]) == (verdict, False))


def test_imports_are_read_from_buffers_and_from_disk(edit, tmp_path):
    (tmp_path / "link.shsm").write_text(LINK)
    main = edit(USES_LINK)
    becomes(main, "fails")
    step = main.diagnostics("spec-fails")[0]["relatedInformation"][-1]["location"]
    assert step["uri"].endswith("/link.shsm") and text_in(LINK, step["range"]) == "Idle -> Down on drop"

    link = edit(LINK, "link.shsm")
    link.replace("Idle -> Down", "Idle -> Up")
    becomes(main, "holds")
    link.close()
    becomes(main, "fails")
    (tmp_path / "link.shsm").write_text(link.text)
    becomes(main, "holds")


def test_a_missing_import_is_picked_up_when_it_appears(edit, tmp_path):
    main = edit(USES_LINK)
    main.checked()
    assert main.text_in(main.diagnostics()[0]) == '"link.shsm"'
    (tmp_path / "link.shsm").write_text(LINK, encoding="utf-16")
    becomes(main, "fails")


def test_errors_in_an_import_show_in_both_files_until_the_close(client, edit, tmp_path):
    (tmp_path / "link.shsm").write_text(LINK.replace("-> Up", "-> Upp"))
    main = edit(USES_LINK)
    main.checked()
    assert main.text_in(main.diagnostics("broken-import")[0]) == '"link.shsm"'
    link = edit((tmp_path / "link.shsm").read_text(), "link.shsm")
    link.checked()
    assert [link.text_in(d) for d in link.diagnostics()] == ["Upp"]
    link.close()
    main.close()
    client.wait(lambda: client.diagnostics == {main.uri: [], link.uri: []})


def test_a_long_check_publishes_early_answers_requests_and_yields_to_a_save(client, edit):
    document = edit(endless())
    specs = document.published(lambda results: results["specs"][0]["verdict"] == "holds")
    assert specs["hard"]["pending"] and not specs["easy"]["pending"]
    assert "Own propositions: tick" in document.request("hover", "z {tick}")["contents"]["value"]
    document.splice(document.text.index("spec hard"), len(document.text), "")
    document.save()
    assert list(document.checked()) == ["easy"]

    def kinds():
        return [progress["value"]["kind"] for progress in client.sent("$/progress")]

    client.wait(lambda: kinds().count("end") == 2)
    assert kinds().count("begin") == 2


def test_the_user_can_cancel_a_check(client, edit):
    document = edit(endless())
    waiting = client.ask("gradus/check", {"uri": document.uri})
    client.wait(lambda: len(client.sent("window/workDoneProgress/create")) == 2)
    client.notify("window/workDoneProgress/cancel", client.sent("window/workDoneProgress/create")[1])
    with pytest.raises(ServerError, match="-32800"):
        client.answer(waiting)
    assert document.checked()["hard"]["verdict"] == "unchecked"


@pytest.mark.parametrize("budget", [{"timeout": 0.05}, {"memory": 1}])
def test_a_budget_that_runs_out_shows_as_unknown(start, budget):
    client = start()
    client.initialize(budget)
    document = client.open("untitled:1", endless())
    assert document.checked()["hard"]["verdict"] == "unknown"
    assert "hard" in [document.text_in(d) for d in document.diagnostics("spec-unknown")]
    assert lenses(document)[1].startswith("? unknown")
