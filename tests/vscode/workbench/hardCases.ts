// Models that are huge, odd or spread over files, and a server that is missing or dies.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { type Chapters, sees, until } from "./workbench";

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

const ODD_NAME = "<img src=x onerror=alert(1)> & 終";

export const MODELS = {
  "lib/lamp é.shsm": `machine Lamp {
  clock t;
  entry Off;
  state "${ODD_NAME}";
  exit Burnt {burnt};

  Off -> "${ODD_NAME}" on flip when t > 5;
  "${ODD_NAME}" -> Burnt when t < 2;
}
`,
  "room.shsm": `import "lib/lamp é.shsm";
machine Room {
  entry Dark;
  box L : Lamp;
  Dark -> L;
  L.Burnt -> Dark on replace;
}
spec lasts: AG !burnt;
`,
  "counter.shsm": `spec never_done: AG !@Done;
machine Top { entry s; box c : M40; final Done; s -> c; c.z -> Done; }
machine M0 { entry i; exit z; i -> z; }
${lines(40, (i) => `machine M${i + 1} { entry i; box a : M${i}; box b : M${i}; exit z; i -> a; a.z -> b; b.z -> z; }`)}
`,
  "ways.shsm": `spec many: AG E>20000 F @Done;
machine Top { entry s; box c : D40; final Done; s -> c; c.z -> Done; }
machine D0 { entry i; exit z; i -> z; }
${lines(40, (i) => `machine D${i + 1} { entry i; box l : D${i}; box r : D${i}; exit z; i -> l; i -> r; l.z -> z; r.* -> z; }`)}
`,
  "chain.shsm": `spec never_ends: AG !@s3000;
machine Chain {
  entry s0;
${lines(3000, (i) => `  state s${i + 1}; s${i} -> s${i + 1} on next; s${i + 1} -> s${i} on back;`)}
}
`,
};

export const HARD_CASES: Chapters = {
  async "the largest example has more counterexamples on request"(ui) {
    await ui.open("tcp.shsm");
    await sees(ui.status, /2 fail 3 hold/);
    await ui.press("Control+Home", "Alt+j");
    await ui.command("Gradus: Show Diagram");
    await sees(ui.footer, /time_wait_is_served · Counterexample 1 of ∞/);
    await ui.screenshot("tcp");
    await ui.rows("Counterexamples", ".selected").waitFor();
    await ui.focusCounterexamples();
    await ui.press("Home", "ArrowDown", "ArrowLeft");
    await ui.rows("Counterexamples").filter({ hasText: "More counterexamples" }).first().click();
    await sees(ui.rows("Counterexamples"), /Counterexample 8/);
    await ui.press(...Array<string>(8).fill("Alt+Shift+n"));
    await sees(ui.footer, /Counterexample 9 of ∞.*parts from trace 8/);
    await sees(ui.rows("Counterexamples"), /Counterexample 9[^]*Counterexample 10/);
  },

  async "the diagram takes the colours of each theme"(ui, installation) {
    for (const theme of [
      "Default Light Modern",
      "Default High Contrast",
      "Default Dark Modern",
    ] as const) {
      await ui.setTheme(installation, theme);
      await ui.screenshot(theme);
    }
  },

  async "a trace runs through an imported file, with odd names and guards that conflict"(ui) {
    await ui.open("room.shsm");
    await sees(ui.status, /^1 fails$/);
    await ui.press("Alt+j");
    await sees(ui.tab, /lamp é.shsm/);
    await until(() => ui.decorations(), /«4 breaks here».*t < 2;.*needs t < 2/);
    await sees(
      ui.rows("Counterexamples"),
      /cannot be timed[^]*Step 3 needs t > 5\nStep 4 needs t < 2/,
    );
    await sees(ui.diagram.locator(".edge.conflict"), /t > 5[^]*t < 2/);
    await sees(ui.vertex("L", ODD_NAME).locator(".name"), /^<img src=x onerror=alert\(1\)> & 終$/);
    assert.equal(await ui.diagram.locator("img").count(), 0);
    await ui.screenshot("infeasible");
    await ui.press("Alt+p", "Alt+p");
    await sees(ui.tab, /room.shsm/);
    await until(() => ui.cursorLine(), /Dark -> L/);
  },

  async "a model that changes on disk is checked again"(ui, installation) {
    installation.write("room.shsm", `${MODELS["room.shsm"]}spec lights: EF @L;\n`);
    await sees(ui.status, /^1 fails 1 holds$/);
  },

  async "a trace of 2^42 steps opens at its end"(ui) {
    await ui.open("counter.shsm");
    await sees(ui.rows("Counterexamples"), /never_done/);
    await ui.press("Alt+j");
    await sees(ui.footer, /Step 4,398,046,511,104 of 4,398,046,511,104: Done/);
    await ui.press(...Array<string>(8).fill("Alt+p"));
    await sees(ui.footer, /Step 4,398,046,511,096 of/);
    await sees(ui.rows("Counterexamples", ".selected"), /^…096 z/);
    await sees(ui.diagram.locator(".node.current .name"), /^z$/);
  },

  async "a machine of 3,001 states is drawn around the current step"(ui) {
    await ui.open("chain.shsm");
    await sees(ui.rows("Counterexamples"), /never_ends/);
    await ui.press("Alt+j");
    await sees(ui.diagram.locator(".notice"), /60 of the 3,001 vertices/);
    await sees(ui.diagram.locator(".node.current .name"), /^s3000$/);
    await sees(ui.rows("Counterexamples", ".selected"), /^3001 s3000/);
  },

  async "a budget that runs out is marked as unknown"(ui, installation) {
    // A smaller budget alone would leave decided specs as they are; another count rechecks them.
    installation.configure({ "gradus.memory": 1, "gradus.traces": 2 });
    await ui.open("ways.shsm");
    await sees(ui.status, /^1 unknown$/);
    await until(() => ui.gutter(), /unknown/);
    await ui.screenshot("unknown");
    installation.configure({});
    await sees(ui.status, /^1 fails$/);
  },

  async "a new model is checked before it is saved"(ui) {
    await ui.command("Gradus: New Model");
    await sees(ui.status, /1 fails 2 hold/);
    await ui.press("Alt+j");
    // Its comment says that nothing leaves Alarm.
    await sees(ui.footer, /: Alarm.*breaks here/);
    await ui.press("Escape");
  },

  async "a missing server is named, and a crashed one restarts"(ui, installation) {
    installation.configure({ "gradus.path": "/no such/gradus" });
    await sees(
      ui.notifications,
      /cannot run \/no such\/gradus, .*gradus.path: there is no such file/,
    );
    await sees(ui.status, /Gradus stopped/);
    await ui.command("Notifications: Clear All Notifications");

    const extensions = join(installation.home, "extensions");
    const folder = readdirSync(extensions).find((name) => name.startsWith("gradus")) ?? "";
    const pidFile = installation.write("../server.pid", "");
    const script = `#!/bin/sh\necho $$ > "${pidFile}"\nexec "${extensions}/${folder}/bin/gradus" "$@"\n`;
    installation.configure({ "gradus.path": installation.write("../own gradus", script, 0o755) });
    await sees(ui.status, /1 fails 2 hold/);

    const pid = Number(readFileSync(pidFile, "utf8"));
    assert.ok(pid > 1);
    process.kill(pid, "SIGKILL");
    await sees(ui.notifications, /^[^\n]*The Gradus server has crashed \(SIGKILL\)\.$/);
    await until(() => ui.gutter(), /^$/);
    await ui.screenshot("crash");
    await ui.notifications.getByRole("button", { name: "Restart Server" }).click();
    await sees(ui.status, /1 fails 2 hold/);
  },
};
