"""A second client: Neovim, with the set-up that docs/editors.md gives. GRADUS_NVIM names another."""

import os
import re
import subprocess
from pathlib import Path

from lsp_models import RETRY, ROOT


def test_neovim_sees_a_failure_follows_its_steps_and_sees_it_clear(tmp_path):
    setup = re.search(r"```lua\n(.*?)```", (ROOT / "docs" / "editors.md").read_text(), re.DOTALL)[1]
    (tmp_path / "init.lua").write_text(setup)
    (tmp_path / "my model.shsm").write_text(RETRY)
    (tmp_path / "story.lua").write_text(Path(__file__).with_name("neovim_story.lua").read_text())
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment["HOME"] = str(tmp_path)
    environment["PATH"] = f"{Path(os.environ['GRADUS']).resolve().parent}:{os.environ['PATH']}"
    result = subprocess.run([os.environ.get("GRADUS_NVIM", "nvim"),
                             "--headless", "-u", "init.lua", "-i", "NONE", "-n", "-c", "luafile story.lua"],
                            cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0 and "deprecated" not in result.stderr, result.stderr
    assert result.stdout.splitlines() == [
        "abort_after_fail fails", "entry Start;", "Start -> Try1", "Send -> Wait", "Wait -> Timeout",
        "Timeout -> Fail;", "Try1.Fail -> Try2", "Send -> Wait", "Wait -> Ack", "Try2.Ack -> Success",
        "Try2.Ack -> Success", "jumped to Timeout -> Fail;", "stale", "cleared", "formatted",
        "after a stop, broken fails"]
