"""Closed files, the paths of imports, and what a client has declared."""

import pytest
from lsp_client import apply_edits, text_in
from lsp_models import LINK, RETRY, USES_LINK, endless


def write(folder, **texts):
    for name, text in texts.items():
        path = folder / f"{name.replace('__', '/')}.shsm"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def closed(client):
    files = client.request("gradus/workspace")["files"]
    return {results["uri"].rsplit("/", 1)[1].removesuffix(".shsm"): results for results in files}


def codes(client, path):
    return [found["code"] for found in client.diagnostics.get(path.as_uri(), [])]


def test_closed_files_are_checked_and_follow_the_disk(client, tmp_path):
    write(tmp_path, link=LINK, main=USES_LINK)
    main = tmp_path / "main.shsm"
    results = closed(client)["main"]
    assert results["imports"] == [(tmp_path / "link.shsm").as_uri()]
    assert results["specs"][0]["verdict"] == "fails" and "firstTrace" not in results["specs"][0]
    (failure,) = client.diagnostics[main.as_uri()]
    assert text_in(USES_LINK, failure["range"]) == "never_lost" and failure["relatedInformation"]
    assert results in [file for news in client.sent("gradus/workspaceChanged") for file in news["files"]]

    write(tmp_path, link=LINK.replace(" {lost}", "") + "prop lost;")
    client.wait(lambda: "spec-fails" not in codes(client, main))  # Nothing has told the server.
    main.unlink()
    assert list(closed(client)) == ["link"]
    news = client.sent("gradus/workspaceChanged")[-1]
    assert (news["removed"], news["pending"]) == ([main.as_uri()], 0)


def test_breaking_a_library_marks_its_closed_importer_on_save(client, edit, tmp_path):
    write(tmp_path, link=LINK, main=USES_LINK)
    link = edit(LINK, "link.shsm")
    link.replace("Up", "Upp")
    link.replace("-> Up ", "-> Upp ")
    assert list(closed(client)) == ["main"] and codes(client, tmp_path / "main.shsm") == ["spec-fails"]
    write(tmp_path, link=link.text)
    link.save()
    assert not closed(client)["main"]["compiles"]
    assert [text_in(USES_LINK, d["range"]) for d in client.diagnostics[(tmp_path / "main.shsm").as_uri()]] == ["Up"]


def test_an_open_file_shows_nothing_about_its_text_on_disk(client, edit, tmp_path):
    write(tmp_path, link=LINK.replace("-> Up", "-> Upp"), main=USES_LINK)
    closed(client)
    assert len(codes(client, tmp_path / "link.shsm")) == 1
    link = edit(LINK, "link.shsm")
    link.checked()
    assert link.diagnostics() == [] and codes(client, tmp_path / "main.shsm") == ["broken-import"]
    link.close()
    closed(client)
    assert len(link.diagnostics()) == 1


@pytest.mark.parametrize("settings, verdicts", [({"checkWorkspace": False}, []), ({"checkOn": "manual"}, ["unchecked"])])
def test_settings_turn_the_background_off_and_on(client, tmp_path, settings, verdicts):
    def configured(section):
        client.notify("workspace/didChangeConfiguration", {"settings": {"gradus": section}})
        return [results["specs"][0]["verdict"] for results in closed(client).values()]

    write(tmp_path, retry=RETRY)
    assert configured({}) == ["fails"]
    assert configured(settings) == verdicts and codes(client, tmp_path / "retry.shsm") == []
    assert configured({}) == ["fails"] and codes(client, tmp_path / "retry.shsm") == ["spec-fails"]


def test_a_long_check_of_a_closed_file_holds_up_no_open_one(client, edit, tmp_path):
    write(tmp_path, endless=endless())
    client.notify("workspace/didChangeWatchedFiles", {"changes": []})
    client.wait(lambda: any(news["pending"] for news in client.sent("gradus/workspaceChanged")))
    assert edit(RETRY).checked()["abort_after_fail"]["verdict"] == "fails"
    (tmp_path / "endless.shsm").unlink()
    assert closed(client) == {}


def test_import_paths_complete(edit, tmp_path):
    write(tmp_path, lib__link=LINK, app__near=LINK, app__main="")
    for typed, place in [('import "li";', '"li^"'), ('import "', '"^'), ("import ;", " ^;")]:
        document = edit(typed, "app/main.shsm")
        items = document.request("completion", place)["items"]
        assert [item["label"] for item in items] == ['"near.shsm"', '"../lib/link.shsm"']
        assert apply_edits(typed, [items[1]["textEdit"]]).rstrip(";") == 'import "../lib/link.shsm"'


@pytest.mark.parametrize("old, new, expected", [
    ("lib/link.shsm", "lib/wire.shsm", {"main": "../lib/wire.shsm", "near": "wire.shsm"}),
    ("lib", "shared/parts", {"main": "../shared/parts/link.shsm"}),
    ("app/main.shsm", "main.shsm", {"main": "lib/link.shsm"}),
    ("li", "other", {}),
])
def test_imports_follow_a_rename(client, edit, tmp_path, old, new, expected):
    texts = {"main": '// An open file.\nimport "../lib/link.shsm";', "near": 'import "./link.shsm";'}
    write(tmp_path, lib__link=LINK, lib__near=texts["near"], app__main="")
    edit(texts["main"], "app/main.shsm")
    change = client.request("workspace/willRenameFiles", {
        "files": [{"oldUri": (tmp_path / old).as_uri(), "newUri": (tmp_path / new).as_uri()}]})
    paths = {}
    for uri, edits in (change or {"changes": {}})["changes"].items():
        name = uri.rsplit("/", 1)[1].removesuffix(".shsm")
        paths[name] = apply_edits(texts[name], edits).split('"')[1]
    assert paths == expected


@pytest.mark.parametrize("declared", [False, True])
def test_a_client_gets_only_what_it_declares(start, declared):
    kinds = {"valueSet": list(range(1, 26))}
    client = start()
    client.initialize(capabilities={} if not declared else {
        "textDocument": {"completion": {"completionItemKind": kinds}, "documentSymbol": {"symbolKind": kinds},
                         "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1]}}},
        "workspace": {"symbol": {"symbolKind": kinds}}})
    document = client.open("untitled:1", RETRY)
    document.checked()
    for found in (document.request("documentSymbol"), client.request("workspace/symbol", {"query": ""}),
                  document.request("completion", "Start -> ^Try1")["items"]):
        assert (max(item["kind"] for item in found) > 18) == declared
    document.replace("final Success", "final Start, Success")
    document.published()
    for diagnostic in document.diagnostics():
        assert ("relatedInformation" in diagnostic, "tags" in diagnostic) == (declared, declared)
    line = document.position("entry Start")["line"] + 1
    assert any(f":{line}: " in diagnostic["message"] for diagnostic in document.diagnostics()) != declared


@pytest.mark.parametrize("options", [{"settings": {"gradus": {"checkOn": "manual"}}},
                                     {"settings": {"checkOn": "manual"}}, {"gradus": {"checkOn": "manual"}}])
def test_settings_are_found_in_the_initialization_options(start, options):
    client = start()
    client.initialize(initializationOptions=options)
    results = client.open("untitled:1", RETRY).gradus("results")
    assert not results["checking"] and results["specs"][0]["verdict"] == "unchecked"
