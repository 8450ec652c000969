// One session in a real workbench: starting it costs more than all that is done in it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { PARTS, SOURCE } from "../paths";
import { DEBUGGER } from "./debugger";
import { HARD_CASES, MODELS } from "./hardCases";
import { DIAGRAMS, IMPORTING } from "./importing";
import { Installation, LAPTOP, MONITOR } from "./launch";
import { LIVE, LIVE_MODELS } from "./live";
import { REGIONS, REGIONS_MODELS } from "./regions";
import { STORY } from "./story";
import { Workbench } from "./workbench";

const SESSION = [
  { part: "debugger", chapters: DEBUGGER, screen: LAPTOP },
  { part: "regions", chapters: REGIONS, screen: LAPTOP },
  { part: "importing", chapters: IMPORTING, screen: LAPTOP },
  { part: "live", chapters: LIVE, screen: LAPTOP },
  { part: "story", chapters: STORY, screen: MONITOR },
  { part: "hard cases", chapters: HARD_CASES, screen: MONITOR },
];

test("the packaged extension in VS Code", async (t) => {
  const installation = new Installation();
  t.after(() => installation.stop());
  for (const name of ["retry.shsm", "tcp.shsm"]) {
    installation.write(name, readFileSync(join(SOURCE, "examples", name), "utf8"));
  }
  for (const [name, text] of Object.entries({
    ...MODELS,
    ...LIVE_MODELS,
    ...REGIONS_MODELS,
    ...DIAGRAMS,
  })) {
    installation.write(name, text);
  }
  const ui = new Workbench(await installation.start());
  await ui.rows("my models").filter({ hasText: "retry.shsm" }).waitFor();

  for (const { part, chapters, screen } of SESSION.filter(({ part }) => PARTS.test(part))) {
    await t.test(part, async (t) => {
      installation.configure({});
      await ui.page.setViewportSize(screen);
      await ui.tidy();
      // Each chapter goes on from where the one before stopped, so a failure ends its part.
      for (const [name, chapter] of Object.entries(chapters)) {
        const done = chapter(ui, installation);
        await t.test(name, () => done);
        await done.finally(() => ui.screenshot(name));
      }
    });
  }
});
