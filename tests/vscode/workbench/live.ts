// The diagram while the user types, and a workspace whose models are mostly closed.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { type Chapters, sees, until, type Workbench } from "./workbench";

export const LIVE_MODELS = {
  "pump.shsm": `machine Pump {
  clock t;
  entry Priming;
  state Running;
  exit Dry {dry};

  Priming -> Running on ack;
  Priming -> Running when t >= 3;
  Running -> Dry on the_level_sensor_reports_that_the_tank_is_empty emit warning, stop_motor;
}
`,
  "well.shsm": `import "pump.shsm";
machine Well {
  entry Idle;
  box P : Pump;
  final Flooded;
  Idle -> P on start;
  P.Dry -> Idle on refill;
}
spec stays_wet: AG !dry;
spec can_flood: EF (@P & @Idle);
`,
  "broken.shsm": "machine Broken {\n  entry A;\n  A -> ;\n}\n",
};

const fileText = (path: string): string => (existsSync(path) ? readFileSync(path, "latin1") : "");

async function type(ui: Workbench, line: number, text: string): Promise<void> {
  await ui.goToLine(line);
  await ui.page.keyboard.insertText(text);
}

export const LIVE: Chapters = {
  async "a library shows the verdicts of its closed importer, and what it breaks there"(ui) {
    await ui.open("pump.shsm");
    await sees(ui.status, /^1 importer: 2 fail$/);
    await sees(ui.workspaceStatus, /\d+ of \d+ models fail/);
    await ui.goToLine(5);
    await ui.press("ArrowLeft", "ArrowLeft", "Backspace");
    await ui.press("Control+s");
    await sees(ui.status, /^1 importer: .*errors$/);
    await ui.showProblemsOf("well.shsm");
    await sees(ui.problems, /well.shsm[^]*`dry`/);
    await ui.press("Control+j");
    await ui.goToLine(5);
    await ui.press("ArrowLeft", "ArrowLeft", "y", "Control+s");
    await sees(ui.status, /^1 importer: 2 fail$/);
  },

  async "the keys go on working when a trace steps into an imported file"(ui) {
    await ui.press("Alt+j");
    await sees(ui.stepStatus, /Step 4 of 4 · breaks here/);
    await ui.command("Gradus: Show Diagram");
    await sees(ui.footer, /Step 4 of 4/);
    for (const [key, tab, line] of [
      ["Alt+p", /pump/, /Priming -> Running/],
      ["Alt+p", /well/, /Idle -> P/],
      ["Alt+n", /pump/, /Priming -> Running/],
      ["Alt+n", /pump/, /Running -> Dry/],
    ] as const) {
      await ui.press(key);
      await sees(ui.tab, tab);
      await until(() => ui.cursorLine(), line);
      await ui.page.locator(".editor-instance .monaco-editor.focused").waitFor();
    }
  },

  async "on a laptop, the step's number and the labels can be read"(ui) {
    await until(() => ui.decorations(), /^«4 breaks here»Running -> Dry/m);
    await ui.button("Fit (0)").click();
    const label = await ui.diagram.locator(".edge text").first().boundingBox();
    assert.ok((label?.height ?? 0) >= 10);
    assert.ok(await ui.isInSight(ui.vertex("P", "Dry")));
  },

  async "two transitions between the same vertices have an arrow each"(ui) {
    await sees(
      ui.diagram.locator('.edge[aria-label^="Priming → Running"] text'),
      /^ack\n\[t >= 3\]$/,
    );
    assert.equal(await ui.diagram.locator('.edge[aria-label^="Priming → Running"]').count(), 2);
  },

  async "a reload keeps the diagram and the trace"(ui) {
    await ui.button("Previous step").click();
    await sees(ui.footer, /Step 3 of 4/);
    await Promise.all([ui.page.waitForEvent("load"), ui.command("Developer: Reload Window")]);
    await sees(ui.footer, /stays_wet.*Step 3 of 4: P.Running/);
  },

  async "Escape closes the trace from the diagram and from the side bar"(ui) {
    await ui.vertex("Idle").click();
    await sees(ui.footer, /Step 1 of 4/);
    await ui.press("Escape");
    await ui.stepStatus.waitFor({ state: "hidden" });
    await ui.button("Jump to counterexample").click();
    await sees(ui.footer, /Step 4 of 4/);
    await ui.focusCounterexamples();
    await ui.press("Escape");
    await ui.stepStatus.waitFor({ state: "hidden" });
  },

  async "the lens of a failing EF says why, and shows how close a path comes"(ui) {
    await ui.open("well.shsm");
    await ui.lenses.nth(1).click();
    await sees(ui.footer, /can_flood · Closest path.*gets no closer.*@P/);
    await sees(ui.rows("At This Step"), /true ?@P\nfalse ?@Idle/);
    await ui.screenshot("closest");
    await ui.press("Escape");
    await ui.stepStatus.waitFor({ state: "hidden" });
  },

  async "the diagram follows unsaved text, in spite of an error in a spec"(ui) {
    await ui.append("spec typo: AG nonsense;\n");
    await type(ui, 7, " state Spare; Idle -> Spare on park;");
    await ui.vertex("Spare").waitFor();
    await sees(ui.diagram.locator(".edge.lit text"), /^park$/);
    await ui.goToLine(3);
    await sees(ui.diagram.locator(".lit .name"), /^Idle$/);
  },

  async "it keeps this file's last drawing while there are errors, and never another file's"(ui) {
    const name = ui.vertex("Spare").locator(".name");
    const place = await name.boundingBox();
    await ui.page.keyboard.insertText(" Idle -> ;");
    await sees(ui.diagram.locator(".notice"), /has errors/);
    assert.deepEqual(await name.boundingBox(), place);

    await ui.open("broken.shsm");
    await ui.vertex("Spare").waitFor({ state: "detached" });
    await sees(ui.diagram.locator(".notice"), /error/);
    assert.equal(await ui.diagram.locator(".node, footer *").count(), 0);
    await ui.open("well.shsm");
    await ui.vertex("Spare").waitFor();
    await ui.command("File: Revert File");
    await ui.vertex("Spare").waitFor({ state: "detached" });
    await sees(ui.diagram.locator(".notice"), /^$/);
  },

  async "it finds a state in a closed box, and is saved as SVG and PNG"(ui, { workspace }) {
    await ui.vertex("P").locator(".toggle").click();
    await ui.vertex("P", "Running").waitFor({ state: "detached" });
    await ui.button("Find a state (Ctrl+F)").click();
    await ui.choose("Running");
    await sees(ui.diagram.locator(".lit .name"), /^Running$/);

    for (const [format, content] of [
      ["svg", /^<svg xmlns(?!.*(var|color)\().*>Running</],
      ["png", /^\x89PNG[^]{5000}/],
    ] as const) {
      await ui.button("Save as SVG or PNG").click();
      await ui.choose(format.toUpperCase());
      const input = ui.page.locator(".quick-input-widget input[type=text]");
      await until(() => input.inputValue(), new RegExp(`well\\.${format}$`));
      await ui.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
      await until(() => fileText(join(workspace, `well.${format}`)), content);
    }
  },

  async "an import follows a renamed file"(ui) {
    await ui.open("pump.shsm");
    await ui.command("File: Reveal Active File in Explorer View");
    await sees(ui.page.locator(".explorer-folders-view .monaco-list:focus .focused"), /^pump/);
    await ui.press("F2");
    await ui.page.getByLabel(/Type file name/).fill("motor.shsm");
    await ui.press("Enter");
    await ui.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
    await sees(ui.tab, /motor/);
    await ui.open("well.shsm");
    await ui.line('import "motor.shsm";').waitFor();
  },

  async "an import's path completes, and a keyword has help"(ui) {
    await ui.open("broken.shsm");
    await ui.press("Control+Home", "Enter", "ArrowUp");
    await ui.page.keyboard.insertText('import "mot');
    await ui.press("Control+Space");
    await sees(ui.page.locator(".suggest-widget .monaco-list-row.focused"), /motor.shsm/);
    await ui.press("Enter");
    await until(() => ui.cursorLine(), /^import "motor.shsm/);
    await ui.press("Home");
    await ui.command("Show or Focus Hover");
    await sees(ui.page.locator(".monaco-hover:visible"), /import.*file/);
  },

  async "a setting turns the background checks off"(ui, installation) {
    await ui.tidy();
    await ui.showProblemsOf("chain.shsm");
    await sees(ui.problems, /never_ends/);
    installation.configure({ "gradus.checkWorkspace": false });
    await sees(ui.problems, /^$/);
    installation.configure({});
    await sees(ui.problems, /never_ends/);
    await ui.press("Control+j");
  },

  async "the walkthrough leads to a first model"(ui) {
    await ui.command("Welcome: Open Walkthrough");
    await ui.choose("Get Started with Gradus");
    await ui.page.locator(".gettingStartedContainer").getByText("New Model").click();
    await sees(ui.status, /1 fails 2 hold/);
  },
};
