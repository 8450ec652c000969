"""The SARIF and JUnit reports."""

import json
import re
from xml.etree import ElementTree


def sarif_run(check, *words, status):
    log = json.loads(check("--format", "sarif", *words, status=status))
    assert log["version"] == "2.1.0"
    [run] = log["runs"]
    assert {rule["id"] for rule in run["tool"]["driver"]["rules"]} == {
        result["ruleId"] for result in run["results"]}
    for rule in run["tool"]["driver"]["rules"]:
        assert rule["fullDescription"]["text"] and rule["help"]["text"]
    return run


def source_at(folder, name, location):
    region = location["physicalLocation"]["region"]
    line = (folder / name).read_text("utf-8").splitlines()[region["startLine"] - 1]
    return line[region["startColumn"] - 1:region["endColumn"] - 1]


def test_sarif_walks_a_counterexample_through_its_transitions(check, folder):
    [result] = sarif_run(check, "./retry.shsm", status=1)["results"]
    assert (result["ruleId"], result["level"]) == ("spec-fails", "error")
    [place] = result["locations"]
    assert place["physicalLocation"]["artifactLocation"]["uri"] == "retry.shsm"
    assert source_at(folder, "retry.shsm", place) == "abort_after_fail"
    [flow] = result["codeFlows"]
    steps = flow["threadFlows"][0]["locations"]
    assert [source_at(folder, "retry.shsm", step["location"]).split(" ")[0] for step in steps] == [
        "Start", "Start", "Send", "Wait", "Timeout", "Try1.Fail", "Send", "Wait", "Try2.Ack",
        "Try2.Ack"]
    assert [i for i, step in enumerate(steps) if step["importance"] == "essential"] == [4, 9]


def test_sarif_has_a_flow_for_each_trace(check):
    [result] = sarif_run(check, "--traces", "5", "payment.shsm", status=1)["results"]
    assert len(result["codeFlows"]) == 5


def test_sarif_keeps_names_as_text_and_paths_as_uris(check, folder):
    failure, warning = sarif_run(check, "odd é#.shsm", status=1)["results"]
    assert r"{{0}} \[a\](b)" in failure["message"]["text"]
    assert (warning["ruleId"], warning["level"]) == ("unreachable-state", "warning")
    place = warning["locations"][0]["physicalLocation"]
    assert place["artifactLocation"]["uri"] == "odd%20%C3%A9%23.shsm"
    step = failure["codeFlows"][0]["threadFlows"][0]["locations"][1]["location"]
    assert source_at(folder, "odd é#.shsm", step).endswith('on "<!--"')


def test_sarif_tells_a_clean_run_from_a_broken_one(check):
    clean = sarif_run(check, "--spec", "two_ways_to_succeed", "retry.shsm", status=0)
    assert clean["results"] == [] and clean["invocations"][0]["executionSuccessful"]
    wrong = sarif_run(check, "--spec", "nope", "retry.shsm", status=2)["invocations"][0]
    assert not wrong["executionSuccessful"]
    assert "nope" in wrong["toolExecutionNotifications"][0]["message"]["text"]
    missing = sarif_run(check, "missing.shsm", status=2)["invocations"][0]
    assert not missing["executionSuccessful"]


def test_sarif_counts_an_error_in_a_model_as_a_result_of_a_run_that_worked(check):
    run = sarif_run(check, "broken.shsm", "retry.shsm", status=2)
    assert run["invocations"][0]["executionSuccessful"]
    assert [(result["ruleId"], result["level"]) for result in run["results"]] == [
        ("unknown-name", "error"), ("spec-fails", "error")]


def test_sarif_keeps_to_the_flow_locations_that_github_accepts(check, folder):
    ring = "".join(f"state s{i + 1}; s{i} -> s{i + 1};" for i in range(4000))
    (folder / "long.shsm").write_text(
        "machine M { entry s0;" + ring + "final a, b, c; s4000 -> a; s4000 -> b; s4000 -> c; }"
        "spec s: AG !(@a | @b | @c);")
    [result] = sarif_run(check, "--max-steps", "5000", "long.shsm", status=1)["results"]
    assert [len(flow["threadFlows"][0]["locations"]) for flow in result["codeFlows"]] == [4002] * 2
    assert "1 more trace" in result["message"]["text"]


def test_sarif_names_the_file_behind_a_symbolic_link(check, folder):
    (folder / "real").mkdir()
    (folder / "retry.shsm").rename(folder / "real" / "retry.shsm")
    (folder / "link").symlink_to("real")
    text = check("--format", "sarif", "link/retry.shsm", status=1)
    assert set(re.findall(r'"uri":"(.*?)"', text)) == {"real/retry.shsm"}


def junit(check, *words, status):
    suites = ElementTree.fromstring(check("--format", "junit", *words, status=status))
    for group in (suites, *suites):
        for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            assert int(group.get(attribute)) == len(group.findall(f".//{tag}"))
    return suites


def test_junit_has_a_suite_for_each_file_and_a_case_for_each_spec(check):
    broken, odd, retry = junit(check, "broken.shsm", "odd é#.shsm", "retry.shsm", status=2)
    assert broken.find("testcase/error").get("type") == "unknown-name"
    assert odd.get("name") == "odd é#.shsm"
    assert odd.find("testcase").get("name") == '<b>"odd"</b>'
    assert "😀 ]]> &amp;" in odd.find("testcase/failure").text
    assert "unreachable-state" in odd.find("system-err").text
    assert [len(case) for case in retry] == [1, 0, 0, 0]
    assert "Start, Try1.(Send, Wait, Timeout, Fail)" in retry.find("testcase/failure").text


def test_junit_is_never_green_when_the_status_is_not(check):
    denied = junit(check, "--deny-warnings", "odd é#.shsm", status=1)
    assert [failure.get("type") for failure in denied.iter("failure")] == [
        "fails", "unreachable-state"]
    assert junit(check, "--memory", "0.0001", "retry.shsm", status=3).get("errors") == "4"
    assert junit(check, "--spec", "nope", "retry.shsm", status=2).get("errors") == "1"


def test_junit_repeats_the_reason_in_the_body_and_has_a_class_for_each_file(check, folder):
    (folder / "v1.2").mkdir()
    (folder / "retry.shsm").rename(folder / "v1.2" / "re.try.shsm")
    case = junit(check, "./v1.2/re.try.shsm", status=1).find("testsuite/testcase")
    assert case.get("classname") == "v1_2.re_try"
    assert case[0].text.startswith(case[0].get("message") + "\n")
