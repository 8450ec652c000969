"""What is installed works away from the checkout."""

import gzip
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["GRADUS_BUILD"])


def run(*command, status=0, **options):
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that was moved afterwards, to a path with a space."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "then here")


@pytest.mark.parametrize("generator, pattern, unpack", [
    ("DEB", "gradus_*.deb", 'dpkg-deb -x "$0" .'),
    ("TGZ", "gradus-*.tar.gz", 'mkdir usr && tar -xf "$0" -C usr --strip-components=1'),
])
def test_package_holds_a_program_that_runs_and_its_papers(generator, pattern, unpack, tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", tmp_path)
    (package,) = tmp_path.glob(pattern)
    run("sh", "-c", unpack, package, cwd=tmp_path)
    share = tmp_path / "usr/share"
    report = run(tmp_path / "usr/bin/gradus", "check", share / "doc/gradus/examples/retry.shsm",
                 status=1)
    assert "Try1.(Send, Wait, Timeout, Fail), Try2.(Send, Wait, Ack), Success" in report
    for name in ["man/man1/gradus.1.gz", "doc/gradus/copyright", "doc/gradus/THIRD-PARTY-NOTICES",
                 "bash-completion/completions/gradus", "zsh/vendor-completions/_gradus",
                 "fish/vendor_completions.d/gradus.fish", "cmake/gradus/gradus-config.cmake"]:
        assert (share / name).stat().st_size > 0


@pytest.mark.parametrize("command", "check testgen replay simulate export fmt lsp".split())
def test_manual_has_every_option(prefix, command):
    manual = gzip.decompress((prefix / "share/man/man1/gradus.1.gz").read_bytes()).decode()
    section = manual.split(f'.SS "gradus {command}"')[1].split("\n.S")[0].replace("\\-", "-")
    options = re.findall(r"^  (-\S+)", run(prefix / "bin/gradus", command, "--help"), re.MULTILINE)
    assert re.findall(r"^\.TP\n\\fB(-[^ \\]+)", section, re.MULTILINE) == options


@pytest.mark.parametrize("words, expected", [
    (["te"], ["testgen"]),
    (["check", "--tr"], ["--traces"]),
    (["check", "--ou"], ["--output"]),
    (["check", "--format", "j"], ["json", "junit"]),
    (["check", "model"], []),
])
def test_bash_completes(prefix, words, expected):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _gradus "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    assert run("bash", "-c", script, prefix / "share/bash-completion/completions/gradus",
               prefix / "bin/gradus", *words).split() == expected


def test_another_project_generates_a_suite_that_follows_its_model(prefix, tmp_path):
    project = shutil.copytree(Path(__file__).parent / "consumer", tmp_path / "a project")
    build = tmp_path / "build"
    run("cmake", "-S", project, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", build)
    assert "0 tests failed out of 2" in run("ctest", "--test-dir", build)
    assert "Building" not in run("cmake", "--build", build)

    imported = project / "bulb.shsm"
    imported.write_text(imported.read_text().replace("click", "clack"))
    run("cmake", "--build", build)
    assert "clack" in run(build / "lamp_test", status=1)


def test_the_deb_passes_lintian(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "DEB", "-B", tmp_path)
    (package,) = tmp_path.glob("gradus_*.deb")
    report = run("lintian", "--no-cfg", "--allow-root", "--fail-on", "none", "--show-overrides", package)
    static = "GRADUS_STATIC:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
    assert re.findall(r"^([EO]): gradus: (\S+)", report, re.MULTILINE) == (
        [("O", "statically-linked-binary")] if static else [])


def test_an_antlr_tool_of_another_release_is_told_what_works(tmp_path):
    tool = tmp_path / "antlr4"
    tool.write_text("#!/bin/sh\necho 'ANTLR Parser Generator  Version 4.5.3'\n")
    tool.chmod(0o755)
    result = subprocess.run(["cmake", "-S", Path(__file__).parents[2], "-B", tmp_path / "build", "-G",
                             "Ninja", f"-DGRADUS_ANTLR_PROGRAM={tool}"],
                            capture_output=True, text=True, check=False)
    message = " ".join(result.stderr.split())
    assert result.returncode != 0
    assert "The ANTLR tool is 4.5 but its C++ runtime is 4." in message
    assert "-DGRADUS_ANTLR_JAR=" in message and "antlr=4.13.1 antlr-cpp-runtime=4.13.1" in message
