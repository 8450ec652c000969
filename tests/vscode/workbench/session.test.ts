// One session in a real workbench: starting it costs more than all that is done in it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { SOURCE } from "../paths";
import { HARD_CASES, MODELS } from "./hardCases";
import { Installation } from "./launch";
import { STORY } from "./story";
import { Workbench } from "./workbench";

test("the packaged extension in VS Code", async (t) => {
  const installation = new Installation();
  t.after(() => installation.stop());
  for (const name of ["retry.shsm", "tcp.shsm"]) {
    installation.write(name, readFileSync(join(SOURCE, "examples", name), "utf8"));
  }
  for (const [name, text] of Object.entries(MODELS)) installation.write(name, text);
  const ui = new Workbench(await installation.start());
  await ui.rows("my models").filter({ hasText: "retry.shsm" }).waitFor();

  // Each chapter goes on from where the one before stopped, so the first failure ends the session.
  for (const [name, chapter] of Object.entries({ ...STORY, ...HARD_CASES })) {
    const done = chapter(ui, installation);
    await t.test(name, () => done);
    await done.finally(() => ui.screenshot(name));
  }
});
