"""Drive letters, backslashes, CRLF and accents, for the Windows program."""

import json
from urllib.parse import quote, unquote

import pytest
from lsp_client import Client, apply_edits

LINK = "machine Link {\r\n  entry Down;\r\n  exit Up {connected};\r\n  Down -> Up on carrier;\r\n}\r\n"
MODEM = ('import "lib/lien é.shsm";\r\n\r\nmachine Modem {\r\n  entry Éteint;\r\n  box Line : Link;\r\n'
         "  Éteint -> Line;\r\n  Line.Up -> Éteint on hang_up;\r\n}\r\n\r\n"
         "spec connects: AF connected;\r\nspec never: AG !connected;\r\n")
UNTIDY = MODEM.replace("  Éteint -> Line;", "Éteint->Line ;")


class Project:
    """A folder on drive C, whose name no single code page can spell."""

    def __init__(self, drive, name):
        name = f"Modèles 模型 {name}"
        self.folder = drive / name
        self.path = f"C:\\{name}"
        self.uri = f"file:///c%3A/{quote(name)}"  # As VS Code writes it.
        (self.folder / "lib").mkdir(parents=True)
        self.write("lib/lien é.shsm", LINK)
        self.write("modem.shsm", MODEM)

    def write(self, name, text):
        (self.folder / name).write_bytes(text.encode())

    def read(self, name):
        return (self.folder / name).read_bytes().decode()


@pytest.fixture
def project(windows, wine_prefix, tmp_path):
    return Project(wine_prefix / "drive_c", tmp_path.name)


@pytest.fixture
def run(windows, project):
    return lambda *arguments, **options: windows.run(*arguments, cwd=project.folder, **options)


def verdicts(report):
    return {spec["name"]: spec["verdict"] for spec in json.loads(report)["specs"]}


@pytest.mark.parametrize("path", ["{}\\modem.shsm", "{}/modem.shsm", "lib\\..\\modem.shsm", "{}"])
def test_checks_a_model_and_its_import(run, project, path):
    status, output, _ = run("check", path.format(project.path))
    assert status == 1
    assert "holds   connects" in output and "fails   never" in output and "Éteint" in output


def test_an_error_names_its_file_and_place(run, project):
    project.write("lib/lien é.shsm", LINK.replace("-> Up", "-> Upp"))
    status, _, errors = run("check", f"{project.path}\\modem.shsm")
    assert status == 2
    assert f"{project.path}/lib/lien é.shsm:4:11".replace("\\", "/") in errors


def test_two_spellings_of_a_path_are_one_file(run, project):
    project.write("modem.shsm", 'import "LIB/LIEN É.shsm";\r\n' + MODEM)
    _, report, _ = run("check", "--format", "json", "modem.shsm")
    assert verdicts(report) == {"connects": "holds", "never": "fails"}


def test_a_report_replaces_its_file(run, project):
    project.write("résultat.json", "old")
    assert run("check", "--format", "json", "--output", f"{project.path}\\résultat.json",
               "modem.shsm")[0] == 1
    assert verdicts(project.read("résultat.json")) == {"connects": "holds", "never": "fails"}
    assert list(project.folder.glob(".*")) == []


def test_sarif_locates_files_by_uri(run):
    _, report, _ = run("check", "--format", "sarif", ".\\modem.shsm")
    assert '"uri": "modem.shsm"' in json.dumps(json.loads(report))
    assert '"uri": "lib/lien%20%C3%A9.shsm"' in json.dumps(json.loads(report))


@pytest.mark.parametrize("form, output", [("gtest", "générés\\modem_test.cpp"), ("itf", "générés\\")])
def test_generates_the_same_files(run, native, project, form, output):
    def files():
        return {path.name: path.read_bytes() for path in (project.folder / "générés").iterdir()}

    command = ["testgen", "--format", form, "--output"]
    assert run(*command, f"{project.path}\\{output}", "modem.shsm")[0] == 0
    written = files()
    assert native.run(*command, output.replace("\\", "/"), "modem.shsm", cwd=project.folder)[0] == 0
    assert written == files() != {}


def test_a_suite_is_named_after_the_file_and_replays(run, project):
    model = f"{project.path}\\modem.shsm"
    assert run("testgen", "--format", "gtest", "--output", "out/", model)[0] == 0
    assert [path.name for path in (project.folder / "out").iterdir()] == ["modem_test.cpp"]
    assert run("testgen", "--format", "json", "--output", "suite é.json", model)[0] == 0
    assert run("replay", model, ".\\suite é.json")[0] == 0


def test_formats_in_place_and_keeps_crlf(run, project):
    project.write("modem.shsm", UNTIDY)
    assert run("fmt", "--check", project.path)[0] == 1
    assert run("fmt", project.path)[0] == 0
    assert (project.read("modem.shsm"), project.read("lib/lien é.shsm")) == (MODEM, LINK)


@pytest.mark.parametrize("ending", ["\r\n", "\n"])
def test_pipes_carry_line_endings_as_they_are(run, ending):
    formatted = run("fmt", "-", stdin=UNTIDY.replace("\r\n", ending).encode())
    assert formatted == (0, MODEM.replace("\r\n", ending), "")


@pytest.fixture
def client(windows, project):
    client = Client(windows.path)
    try:
        client.initialize(rootUri=project.uri)
        yield client
        client.shut_down()
    finally:
        client.process.kill()
        client.process.wait()


def test_the_server_checks_navigates_and_formats(client, project):
    document = client.open(f"{project.uri}/modem.shsm", UNTIDY)
    specs = document.checked()
    assert (specs["connects"]["verdict"], specs["never"]["verdict"]) == ("holds", "fails")

    found = document.request("definition", ": L^ink")
    location = found[0] if isinstance(found, list) else found
    assert unquote(location["uri"]) == unquote(f"{project.uri}/lib/lien é.shsm")
    assert location["range"]["start"] == {"line": 0, "character": 8}

    edits = document.request("formatting", options={"tabSize": 2, "insertSpaces": True})
    assert apply_edits(document.text, edits) == MODEM


def test_the_server_sees_an_open_import_and_renames_across_files(client, project):
    link = client.open(f"{project.uri}/lib/{quote('lien é.shsm')}",
                       LINK.replace("Down -> Up on carrier;", "Down -> Up; Down -> Down;"))
    changes = link.request("rename", "machine L^ink", newName="Wire")["changes"]
    assert sorted(map(unquote, changes)) == [unquote(f"{project.uri}/{name}")
                                             for name in ["lib/lien é.shsm", "modem.shsm"]]
    assert link.uri in changes
    assert client.open(f"{project.uri}/modem.shsm", MODEM).checked()["connects"]["verdict"] == "fails"
