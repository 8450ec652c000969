// VS Code's own debugger on a counterexample and on a simulation of the retry example.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { type Chapters, sees, until, type Workbench } from "./workbench";

/** The debugger has stopped at this step, and is ready for the next key. */
export async function stoppedAt(ui: Workbench, step: number, stack: RegExp): Promise<void> {
  await sees(ui.stepStatus, new RegExp(`^Step ${step}\\b`));
  await sees(
    ui.pane("Call Stack").locator(".state:visible, .call-stack-state-message:visible"),
    new RegExp(`step ${step}\\b`),
  );
  await sees(ui.rows("Call Stack"), stack);
}

export async function watch(ui: Workbench, formula: string): Promise<void> {
  await ui.command("Debug: Focus on Watch View");
  await ui.page.locator(".pane-header", { hasText: "Watch" }).hover();
  await ui.page.getByRole("button", { name: "Add Expression" }).click();
  await ui.page.getByLabel("Type watch expression").fill(formula);
  await ui.press("Enter");
}

export const DEBUGGER: Chapters = {
  async "F5 debugs the counterexample, with boxes as the call stack"(ui) {
    await ui.open("retry.shsm");
    await sees(ui.status, /1 fails 3 hold/);
    await ui.press("F5");
    await sees(ui.stepStatus, /Step 5 of 9 · breaks here/);
    await ui.command("View: Show Run and Debug");
    await stoppedAt(ui, 5, /^Fail ?retry.shsm ?14:3\nTry1 ?retry.shsm ?19:7$/);
    await sees(ui.rows("Variables"), /^t = ?2\.\d+\ntotal = ?2\.\d+$/m);
  },

  async "it steps forward, back, out and over, and a watch follows"(ui) {
    await watch(ui, "EF @Abort");
    await sees(ui.rows("Watch"), /EF @Abort = ?true, count 1/);
    await ui.press("F11");
    await stoppedAt(ui, 6, /^Send.*\nTry2/);
    await ui.page.locator(".debug-toolbar").getByLabel("Step Back").click();
    await stoppedAt(ui, 5, /^Fail.*\nTry1/);
    await ui.press("F11");
    await stoppedAt(ui, 6, /^Send/);
    await ui.press("Shift+F11");
    await stoppedAt(ui, 9, /^Success/);
    await sees(ui.rows("Watch"), /EF @Abort = ?false, count 0/);
    await ui.press("Control+Shift+F5");
    await stoppedAt(ui, 1, /^Start/);
    await ui.press("F10");
    await stoppedAt(ui, 6, /^Send.*\nTry2/);
  },

  async "it stops at breakpoints on transitions and on vertices, in both directions"(ui) {
    await ui.goToLine(11); // Send -> Wait
    await ui.press("F9");
    await ui.goToLine(20); // box Try2
    await ui.press("F9");
    await sees(ui.rows("Breakpoints"), /11\n.*20/);
    await ui.page.locator(".debug-toolbar").getByLabel("Reverse").click();
    await stoppedAt(ui, 3, /^Wait.*\nTry1/);
    for (const [step, stack] of [
      [5, /^Fail/],
      [6, /^Send/],
      [7, /^Wait.*\nTry2/],
    ] as const) {
      await ui.press("F5");
      await stoppedAt(ui, step, stack);
    }
  },

  async "it shares the step with the diagram and the keys, and the console takes formulas"(ui) {
    await ui.command("Gradus: Show Diagram");
    await ui.button("Next step").click();
    await stoppedAt(ui, 8, /^Ack/);
    await ui.press("Alt+p");
    await stoppedAt(ui, 7, /^Wait/);
    await ui.screenshot("debugger");

    await ui.command("Debug Console: Focus on Debug Console View");
    const output = ui.page.locator(".repl .monaco-list-row");
    await sees(output, /Step 7: Try2.Wait/);
    await ui.page.locator(".repl .monaco-editor.focused").waitFor();
    for (const [formula, answer] of [
      ["E>1 X true", /true, count 2/],
      ["@Nowhere", /Nowhere.*\n.*Nowhere/],
    ] as const) {
      await ui.page.keyboard.insertText(formula);
      await ui.press("Enter");
      await sees(output, answer);
    }
    await ui.press("Control+j");
    await ui.command("Remove All Breakpoints");
    await ui.press("Shift+F5");
    await ui.stepStatus.waitFor({ state: "hidden" });
    await ui.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  },

  async "a simulation asks at a choice, keeps its clocks, and is saved as a test"(
    ui,
    { workspace },
  ) {
    await ui.command("Gradus: Debug Simulation");
    await stoppedAt(ui, 1, /^Start/);
    await ui.press("F5");
    await stoppedAt(ui, 3, /^Wait.*\nTry1/);
    await ui.button("Wait").click();
    await ui.answer("Wait for how long?", "1.5");
    await sees(ui.rows("Variables"), /^t = ?1.5$/m);
    await ui.press("F11");
    await ui.screenshot("choice");
    await ui.choose("Timeout");
    await stoppedAt(ui, 4, /^Timeout/);
    await sees(ui.stepStatus, /time 2\.\d/);
    await ui.press("Alt+p");
    await sees(ui.stepStatus, /Step 3 · time 1.5/);
    await ui.button("ack → Try1.Ack").click();
    await stoppedAt(ui, 4, /^Ack/);

    await ui.button("Save as test").click();
    await ui.choose("JSON");
    await ui.answer("In which folder?", "simulated");
    await sees(ui.notifications, /Wrote 1 test/);
    const [name = ""] = readdirSync(join(workspace, "simulated"));
    const { tests } = JSON.parse(readFileSync(join(workspace, "simulated", name), "utf8")) as {
      tests: { steps: { state: string[] }[] }[];
    };
    assert.match(
      tests[0]?.steps.map(({ state }) => state.at(-1)).join(" ") ?? "",
      /^Start Send Wait Ack/,
    );
    await ui.press("Shift+F5");
    await until(async () => String(await ui.page.locator(".debug-toolbar").isVisible()), /false/);
  },
};
