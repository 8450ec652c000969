"""Faults that other language servers have had."""

import json
import os
import subprocess
import time

import pytest
from lsp_client import ServerError, frame
from lsp_models import LINK, RETRY, USES_LINK, endless

SMALL = "machine M {\n  entry a;\n  a -> a;\n}\nspec s: AG @a;\n"


def error_code(client, method, params=None):
    with pytest.raises(ServerError) as caught:
        client.request(method, params)
    return caught.value.code


def refusal(client, data):
    """Sends bytes that no id can be read from, and then sees that the server still answers."""
    client.write(data)
    assert client.request("workspace/symbol", {"query": "nothing"}) == []
    return client.replies.pop(None)["error"]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_positions_count_utf16_units_with_any_line_ending(edit, ending, mark):
    document = edit(mark + SMALL.replace("\n", ending))
    document.replace("a -> a;", '/* 😀é */ a -> a on "😀";')
    document.replace('a on "😀";', 'a on "😀"; a -> wrong;')
    document.replace("machine", "/*𝒳*/ define d = nothing; machine")
    document.published()
    assert [document.text_in(d) for d in document.diagnostics() if d["severity"] == 1] == ["nothing", "wrong"]
    assert document.text_in(document.request("hover", "*/ ^a ->")) == "a"


def test_the_changes_of_one_notification_apply_in_turn(edit):
    document = edit(SMALL)

    def change(line, start, end, text):
        return {"range": {"start": {"line": line, "character": start},
                          "end": {"line": line, "character": end}}, "text": text}

    document.change([change(4, 12, 13, "bb"), change(2, 7, 8, "bb"), change(2, 2, 3, "bb"),
                     change(1, 8, 9, "b"), change(1, 9, 9, "b"), change(4, 5, 6, "t")])
    assert document.check()["t"]["formula"] == "AG @bb"
    assert document.diagnostics() == []
    document.change([{"text": SMALL}, change(4, 5, 6, "u")])
    assert list(document.check()) == ["u"]


def test_positions_past_the_end_mean_the_end(edit):
    document = edit(SMALL)
    far = {"line": 2**31 - 1, "character": 2**53}
    for name in ("hover", "definition", "prepareRename"):
        assert document.request(name, position=far) is None
    end_of_line = {"line": 3, "character": 500}
    document.change([{"range": {"start": far, "end": far}, "text": "spec last: true;"},
                     {"range": {"start": end_of_line, "end": end_of_line}, "text": "spec first: true;"}])
    assert list(document.check()) == ["first", "s", "last"]


def test_an_edit_with_half_a_character_is_not_lost(client, edit):
    document = edit(SMALL)
    document.change([{"text": SMALL + "// \ud83d \\ud83d\nspec half: true;"}])
    assert list(document.check()) == ["s", "half"]
    client.write(frame(json.dumps({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
        **document.id, "contentChanges": [{"text": SMALL + "// ?\nspec latin: true;"}]}})
        .encode().replace(b"?", b"\xe9")))
    assert list(document.check()) == ["s", "latin"]


def test_uris_with_spaces_and_accents(client, tmp_path):
    folder = tmp_path / "mes modèles #1 100%"
    folder.mkdir()
    (folder / "link.shsm").write_text(LINK)
    uri = (folder / "main.shsm").as_uri().replace("%C3%A8", "%c3%a8")
    document = client.open(uri, USES_LINK)
    assert document.checked()["never_lost"]["verdict"] == "fails"
    assert document.request("definition", ": ^Link")["uri"] == (folder / "link.shsm").as_uri()
    respelled = uri.replace("%c3%a8", "è").replace("file://", "file://localhost")
    assert client.request("gradus/results", {"uri": respelled})["uri"] == uri


def test_a_drive_letter_has_many_spellings(client):
    link = client.open("file:///C:/models/link.shsm", LINK)
    main = client.open("file:///c%3A/models/main.shsm", USES_LINK)
    assert main.checked()["never_lost"]["verdict"] == "fails"
    assert main.request("definition", ": ^Link")["uri"] == link.uri
    client.notify("textDocument/didClose", {"textDocument": {"uri": "file:///C:/models/main.shsm"}})
    client.wait(lambda: main.diagnostics() == [])


def test_an_untitled_buffer_is_checked(client):
    document = client.open("untitled:Untitled-1", RETRY)
    document.checked()
    steps = document.diagnostics()[0]["relatedInformation"]
    assert {step["location"]["uri"] for step in steps} == {document.uri}


def test_an_import_of_a_pipe_does_not_hang(edit, tmp_path):
    os.mkfifo(tmp_path / "link.shsm")
    document = edit(USES_LINK)
    document.checked()
    assert document.text_in(document.diagnostics()[0]) == '"link.shsm"'
    assert document.client.request("workspace/symbol", {"query": "Link"}) == []


def test_nothing_is_published_after_a_close(client, edit):
    document = edit(RETRY)
    document.checked()
    document.replace("E>1", "E>5")
    document.save()
    document.close()
    client.shut_down()
    assert document.diagnostics() == []


def test_before_initialize_and_after_shutdown(start):
    client = start()
    client.open("untitled:dropped", SMALL)
    assert error_code(client, "workspace/symbol", {"query": ""}) == -32002
    client.initialize()
    assert error_code(client, "gradus/results", {"uri": "untitled:dropped"}) == -32602
    assert error_code(client, "initialize", {}) == -32600
    assert client.request("shutdown") is None
    assert error_code(client, "workspace/symbol", {"query": ""}) == -32600
    client.notify("exit")
    assert client.process.wait(60) == 0 == client.finish()


def test_exit_without_shutdown_is_status_1(client):
    client.notify("exit")
    assert client.process.wait(60) == 1 == client.finish()


@pytest.mark.parametrize("body, code", [
    (b'{"id": 7, "method": ', -32700), (b"", -32700), (b"\xff\xfe", -32700), (b'"\\', -32700),
    (b"[]", -32600), (b"7", -32600), (b'{"method": 5}', -32600), (b'{"id": {}, "method": "x"}', -32600),
    pytest.param(b"[" * 500_000, -32700, id="unclosed"),
])
def test_malformed_json(client, body, code):
    assert refusal(client, frame(body))["code"] == code


def test_deep_json_is_refused_by_its_id(client):
    deep = b'{"a":[' * 200_000 + b'"]"' + b"]}" * 200_000
    client.write(frame(b'{"params": %s, "id": "deep", "method": "shutdown"}' % deep))
    with pytest.raises(ServerError, match="-32600.*limit of 128"):
        client.answer("deep")


@pytest.mark.parametrize("header, message", [
    (b"Content-Length: 99999999999999999999999999\r\n\r\n{}", "limit of 128 MiB"),
    (b"Content-Length: 134217729\r\n\r\n{}", "limit of 128 MiB"),
    (b"Content-Length: -5\r\n\r\n{}", "no number"),
    (b"Content-Type: text\r\n\r\n{}", "no Content-Length"),
    pytest.param(b"x" * 100_000, "longer than", id="endless"),
])
def test_an_absurd_header(client, header, message):
    assert message in refusal(client, header)["message"]


def test_unknown_methods_and_wrong_types(client, retry):
    assert error_code(client, "textDocument/moniker", {}) == -32601
    assert error_code(client, "$/anything") == -32601
    client.notify("no/such", {})
    client.notify("textDocument/didChange", {**retry.id, "contentChanges": 7})
    for params in (None, [], {"textDocument": 5}, retry.id, {**retry.id, "position": "here"},
                   {**retry.id, "position": {"line": -1, "character": 0}},
                   {"textDocument": {"uri": "untitled:closed"}, "position": {"line": 0, "character": 0}}):
        assert error_code(client, "textDocument/hover", params) == -32602
    with pytest.raises(ServerError, match="params.position.line must be an integer"):
        retry.request("hover", position={"line": "1", "character": 0})
    assert "contentChanges must be an array" in client.sent("window/logMessage")[0]["message"]


def test_messages_split_across_reads_and_joined_in_one(client):
    def request(name):
        return frame({"jsonrpc": "2.0", "id": name, "method": "workspace/symbol", "params": {"query": "é"}})

    for byte in b"content-type: application/vscode-jsonrpc; charset=utf-8\r\n" + request("slow"):
        client.write(bytes([byte]))
        time.sleep(0.0005)
    client.write(request("a") + request("b"))
    assert [client.answer(name) for name in ("slow", "a", "b")] == [[], [], []]


def test_a_cancelled_request_gets_one_reply(client, edit):
    document = edit(endless())
    number = client.ask("gradus/check", {"uri": document.uri})
    for cancelled in (number, number, 999, None):
        client.notify("$/cancelRequest", {"id": cancelled})
    with pytest.raises(ServerError, match="-32800"):
        client.answer(number)


def test_requests_left_open_by_a_close_or_the_end_get_one_reply(client, edit):
    closed, kept = edit(endless(), "a.shsm"), edit(endless(), "b.shsm")
    number = client.ask("gradus/check", {"uri": closed.uri})
    closed.close()
    with pytest.raises(ServerError, match="-32800"):
        client.answer(number)
    client.ask("gradus/check", {"uri": kept.uri})
    assert client.finish() == 1


def test_the_server_exits_when_the_editor_dies_in_a_check(client, edit):
    edit(endless()).published(lambda results: results["specs"][0]["verdict"] == "holds")
    client.process.stdin.close()
    client.process.stdout.close()
    assert client.process.wait(1) == 1


def test_the_server_exits_when_the_editor_dies_but_its_pipes_live_on(start):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as editor:
        client = start()
        client.initialize(processId=editor.pid)
        client.open("untitled:1", endless()).published()
    assert client.process.wait(1) == 1 == client.finish()


def test_input_from_a_file_is_served_and_stays_blocking(tmp_path):
    messages = [{"id": 1, "method": "initialize", "params": {}},
                {"id": 2, "method": "shutdown"}, {"method": "exit"}]
    (tmp_path / "input").write_bytes(b"".join(map(frame, messages)))
    with open(tmp_path / "input") as source:
        result = subprocess.run([os.environ["GRADUS"], "lsp", "--stdio"], stdin=source, capture_output=True)
        assert os.get_blocking(source.fileno())
    assert (result.returncode, result.stdout.count(b"Content-Length"), result.stderr) == (0, 2, b"")


def test_deep_models_do_not_overflow_a_worker(edit):
    levels = "".join(f"machine L{n + 1} {{ entry i; box b : L{n}; i -> b; }}\n" for n in range(3000))
    formula = "!" * 900 + "AG !@L0::i"
    document = edit(f"machine L0 {{ entry i; i -> i; }}\n{levels}spec deep: {formula};\n")
    spec = document.checked()["deep"]
    (step,) = document.gradus("steps", trace=spec["firstTrace"], offset="3000")["steps"]
    assert (spec["verdict"], len(step["state"])) == ("fails", 3001)
    assert "Inherited: none" in document.request("hover", "entry ^i")["contents"]["value"]
    assert "It is false that" in document.request("hover", "deep")["contents"]["value"]
    document.replace("!" * 900, "(" * 200_000)
    document.check()
    assert any("limit" in d["message"] for d in document.diagnostics())
