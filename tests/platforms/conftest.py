"""The programs of the packages for other systems. scripts/platforms builds them and runs this."""

import os
import shlex
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

PACKAGES = [Path(line) for line in os.environ["GRADUS_PACKAGES"].splitlines()]
PATIENCE = 600  # Seconds. It only turns a hang into a failure.


def package(pattern):
    (found,) = [path for path in PACKAGES if path.match(pattern)]
    return found


class Program:
    def __init__(self, path):
        self.path = path

    def run(self, *arguments, cwd, stdin=b""):
        """The exit status, the output and the errors."""
        done = subprocess.run([self.path, *arguments], cwd=cwd, input=stdin, capture_output=True,
                              timeout=PATIENCE, check=False)
        return done.returncode, done.stdout.decode(), done.stderr.decode()


def unpacked(folder, archive, platform, name):
    """The archive's program, which must be the one in the extension for that platform too."""
    shutil.unpack_archive(package(archive), folder)
    (program,) = folder.glob(f"*/bin/{name}")
    with zipfile.ZipFile(package(f"gradus-*-{platform}.vsix")) as vsix:
        assert f'TargetPlatform="{platform}"' in vsix.read("extension.vsixmanifest").decode()
        assert vsix.read(f"extension/bin/{name}") == program.read_bytes()
    return program


def launcher(folder, *command):
    script = folder / "gradus"
    script.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, command))} "$@"\n')
    script.chmod(0o755)
    return Program(script)


@pytest.fixture(scope="session")
def native():
    return Program(os.environ["GRADUS"])


@pytest.fixture(scope="session")
def arm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("arm")
    program = unpacked(folder, "gradus-*-linux-aarch64.tar.gz", "linux-arm64", "gradus")
    return launcher(folder, "qemu-aarch64", program)


@pytest.fixture(scope="session")
def wine_prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wine")
    yield folder
    shutil.rmtree(folder, ignore_errors=True)  # It takes 700 MB.


@pytest.fixture(scope="session")
def windows(tmp_path_factory, wine_prefix):
    folder = tmp_path_factory.mktemp("windows")
    program = unpacked(folder, "gradus-*-windows-x86_64.zip", "win32-x64", "gradus.exe")
    # No display, no offer to download .NET or a browser, and no entries in the user's menus.
    env = ["env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", f"WINEPREFIX={wine_prefix}",
           "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree=;mshtml=;winemenubuilder.exe=",
           "LC_ALL=C.UTF-8"]

    def quietly(*command, check=True):
        subprocess.run([*env, *command], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL, timeout=PATIENCE, check=check)

    # Wine's services start now and stay, or they would hold the pipes of some test open.
    quietly("wineserver", "--persistent")
    try:
        quietly("wine", "wineboot", "--init")
        yield launcher(folder, *env, "wine", program)
    finally:
        quietly("wineserver", "--kill", check=False)
