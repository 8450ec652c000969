"""What happens only on a terminal: colour and the line of progress."""

import os
import pty
import re
import subprocess


def start(gradus, folder, *words, **variables):
    env = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    screen, terminal = pty.openpty()
    child = subprocess.Popen([gradus, "check", *words], cwd=folder, stdout=terminal, stderr=terminal,
                             env={**env, "TERM": "xterm", **variables})
    os.close(terminal)
    return child, screen


def finish(child, screen):
    text = b""
    with open(screen, "rb", buffering=0) as stream:
        try:
            while chunk := stream.read(65536):
                text += chunk
        except OSError:  # A terminal ends this way.
            pass
    child.wait()
    return text.decode().replace("\r\n", "\n")


def test_colour_changes_nothing_else_and_can_be_turned_off(gradus, folder, check):
    def shown(**variables):
        text = finish(*start(gradus, folder, "retry.shsm", **variables))
        return re.sub(r"(\r\x1b\[\?7l.*?\x1b\[\?7h)+\r\x1b\[K", "", text)

    plain = check("retry.shsm", status=1)
    coloured = shown()
    assert "\x1b[1;31mfails\x1b[0m" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == plain
    assert shown(NO_COLOR="1") == shown(TERM="dumb") == plain


def test_a_long_run_says_what_it_is_doing_and_erases_that(gradus, folder, check):
    # The run lasts as long as the test keeps its input back.
    model = (folder / "retry.shsm").read_text()
    plain = check("retry.shsm", status=1)
    (folder / "retry.shsm").unlink()
    os.mkfifo(folder / "retry.shsm")
    child, screen = start(gradus, folder, "retry.shsm", NO_COLOR="1")
    progress = b""
    while b" s] reading retry.shsm" not in progress:
        progress += os.read(screen, 4096)
    (folder / "retry.shsm").write_text(model)
    assert re.sub(r"[^\n]*\r\x1b\[K", "", finish(child, screen)) == plain


def test_a_long_search_shows_its_states_and_their_rate(gradus, folder):
    (folder / "huge.shsm").write_text("var n : 0..1000000000 = 0;"
                                      "machine M { entry a; a -> a do n = (n + 1) % 1000000000; }"
                                      "spec s: AG n >= 0;")
    child, screen = start(gradus, folder, "huge.shsm")
    progress = b""
    try:
        while not re.search(rb" s\] [\d,]+ states, [\d,]+ a second; checking spec 1 of 1", progress):
            progress += os.read(screen, 4096)
    finally:
        child.kill()
        finish(child, screen)
