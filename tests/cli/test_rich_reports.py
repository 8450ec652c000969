"""Data, regions and deadlines in each format of the report."""

import json
import re
from xml.etree import ElementTree

import pytest

MODELS = {
    "link": """enum Msg { syn } channel wire : Msg size 1;
machine Tx { var n : 0..1 = 0; entry a; final b; enter a emit up; a -> b on go send wire(syn) do n = 1; }
machine Rx { entry "<i>"; final d; "<i>" -> d receive wire(syn) emit got; }
parallel P { box tx : Tx; box rx : Rx; }
spec s: AG !@rx.d;""",
    "range": """var n : 0..1 = 0;
machine M { entry a; a -> a on go do n = n + 1; }
machine Fine { entry final a; }
spec lost for M: AG true; spec also for M: true; spec kept for Fine: true;""",
    "late": """machine M { entry a; state b; final c; a -> b after 3; b -> c after 2; }
timed spec late: AG (@b -> AF @c within 1.5);
timed spec in_time: AF @c within 9;""",
    "peer": "machine M { entry w; final d; w -> d on reply; } spec s: AF @d;",
    "huge": """var n : 0..100000000 = 0;
machine M { entry a; a -> a when n < 100000000 do n = n + 1; }
spec early: AG n < 2; spec never: AG n >= 0;""",
}


@pytest.fixture(autouse=True)
def models(folder):
    for name, text in MODELS.items():
        (folder / f"{name}.shsm").write_text(text)


def report(check, *words, status):
    return json.loads(check("--format", "json", *words, status=status))


def test_text_has_a_column_for_each_region_and_the_values_that_change(check):
    assert """
    (tx.a | rx."<i>"), tx.b, rx.d
    step   tx  rx     via                         values
       1   a   "<i>"  emit up                     wire = [], tx.n = 0
       2   b          on go send wire(syn)        wire = [syn], tx.n = 1
       3       d      receive wire(syn) emit got  wire = []  <- breaks here
""" in check("link.shsm", status=1)


def test_text_names_the_region_that_moves_if_the_columns_do_not_fit(check, folder):
    (folder / "many.shsm").write_text(
        "var up[14] : bool = false; machine M(i) { entry a; final b; a -> b when !up[13 - i]; }"
        "parallel P { box r[i in 0..13] : M(i); } spec s: AX !@r[12].b;")
    text = check("many.shsm", status=1)
    assert re.search(r"\n +2 +r\[12\]\.b +when !up\[1\] +<- breaks here", text), text
    assert "r[13].a)" in text and "up[13] = false" in text
    assert max(len(line) for line in text.splitlines()) < 120


def test_json_has_the_outputs_values_and_active_nodes_of_each_step(check):
    [trace] = report(check, "link.shsm", status=1)["specs"][0]["evidence"][0]["traces"]
    assert [step["outputs"] for step in trace["steps"]] == [["up"], [], ["got"]]
    assert trace["steps"][1] == {
        "state": [], "active": [["tx", "b"], ["rx", "<i>"]], "event": "go", "time": None,
        "outputs": [], "values": {"wire": ["syn"], "tx.n": 1}}


def test_html_draws_an_arrow_from_a_send_to_its_receive(check):
    page = check("--format", "html", "link.shsm", status=1)
    picture = ElementTree.fromstring(re.search("<svg.*</svg>", page, re.S)[0])
    tx, rx = picture.findall("text[@class='lifeline']")
    assert (tx.text, rx.text) == ("tx", "rx")
    first, sending, receiving = (row.findall("text[@class='state-name']")
                                 for row in picture.findall("g[@class='row']"))
    assert [state.text for state in first] == ["a", '"<i>"']
    [message] = picture.findall("g[@class='message']")
    assert message.find("text").text == "wire(syn)"
    x1, y1, _, _, x2, y2 = re.findall(r"\d+", message.find("path").get("d"))
    assert int(tx.get("x")) < int(x1) < int(x2) < int(rx.get("x"))
    assert (y1, y2) == (sending[0].get("y"), receiving[0].get("y"))


def test_sarif_names_the_region_and_the_values_of_a_step(check):
    [result] = json.loads(check("--format", "sarif", "link.shsm", status=1))["runs"][0]["results"]
    step = result["codeFlows"][0]["threadFlows"][0]["locations"][1]["location"]
    assert step["message"]["text"] == "2. tx.b on go send wire(syn) (wire = [syn], tx.n = 1)"


def test_a_step_out_of_range_is_one_error_with_its_way_there_in_every_format(check, folder):
    found = report(check, "range.shsm", status=2)
    assert [spec["name"] for spec in found["specs"]] == ["kept"]
    assert found["files"][0]["roots"] == [{"machine": "Fine", "states": "1"}]
    [error] = found["diagnostics"]
    assert (error["code"], error["line"]) == ("out-of-range", 2)
    assert error["notes"][-1]["message"] == "there is no verdict for lost, also"
    assert [step["values"] for step in error["trace"]["steps"]] == [{"n": 0}, {"n": 1}]
    for name in ("sarif", "junit", "html"):
        text = check("--format", name, "range.shsm", status=2)
        for words in ("no verdict for lost, also", "n = 1", "goes out of range with `a -"):
            assert words in text, name


def test_a_machine_without_specs_is_held_to_its_ranges_too(check, folder):
    (folder / "bare.shsm").write_text(MODELS["range"].rsplit("\n", 1)[0])
    assert [d["code"] for d in report(check, "bare.shsm", status=2)["diagnostics"]] == ["out-of-range"]


def test_a_timed_spec_tells_where_time_passes_and_its_tightest_bound(check):
    text = check("late.shsm", status=1)
    for words in ("... waits 3 ...", "@b is true here, so @c is due by time 4.5",
                  "more than 1.5 has passed without @c", "always in time: at worst 5"):
        assert words in text
    late, in_time = report(check, "late.shsm", status=1)["specs"]
    [entry] = late["evidence"]
    assert entry["count"] is None and 4.5 < entry["traces"][0]["endTime"] <= 5
    assert in_time["tightestBound"] == 5


def test_an_assumed_input_is_a_remark_and_no_warning(check):
    [spec] = report(check, "--deny-warnings", "peer.shsm", status=0)["specs"]
    assert spec["assumedInputs"] == [{"state": ["w"], "inputs": ["reply"]}]
    assert [remark["kind"] for remark in spec["remarks"]] == ["assumed-inputs"]
    for name in ("text", "junit", "html"):
        assert "provided that reply comes in w." in check("--format", name, "peer.shsm", status=0)


def test_at_the_budget_a_counterexample_stands_without_a_count(check):
    early, never = report(check, "--memory", "1", "huge.shsm", status=1)["specs"]
    [entry] = early["evidence"]
    assert (early["verdict"], entry["count"], entry["traces"][0]["length"]) == ("fails", None, "3")
    assert "the count is not known" in early["summary"]
    assert never["verdict"] == "unknown" and never["statesReached"] > 1000
