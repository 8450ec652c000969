// From a failing spec to a fixed one, on the retry example.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { type Chapters, sees, until, type Workbench } from "./workbench";

/** The editor, the tree and the diagram are all at one step. */
async function allAt(ui: Workbench, step: number, path: string[], line: RegExp): Promise<void> {
  await sees(ui.footer, new RegExp(`Step ${step} of \\d+: ${path.join("\\.")}`));
  await ui
    .vertex(...path)
    .and(ui.diagram.locator(".current"))
    .waitFor();
  await sees(ui.rows("Counterexamples", ".selected"), new RegExp(`^${step} ${path.at(-1) ?? ""}`));
  await until(() => ui.cursorLine(), line);
}

export const STORY: Chapters = {
  async "opening a model shows what fails"(ui) {
    await ui.open("retry.shsm");
    await sees(ui.status, /1 fails 3 hold/);
    await ui.press("Control+End");
    await sees(ui.lenses, /1 counterexample/);
    await until(() => ui.gutter(), /^fails holds holds holds$/);
    await ui.page.locator(".squiggly-error").waitFor({ state: "attached" });

    await ui.showProblemsOf("retry.shsm");
    await sees(ui.problems, /abort_after_fail[^]*Try1\.Send[^]*Try1\.Wait/);
    await ui.command("View: Toggle Panel Visibility");
  },

  async "the lens jumps to where the property breaks"(ui) {
    await ui.lenses.filter({ hasText: /fails/i }).click();
    await until(() => ui.cursorLine(), /Timeout -> Fail/);
    await until(
      () => ui.decorations(),
      /«5 breaks here»Timeout -> Fail;«◀ step 5 · breaks here · Try1.Fail»/,
    );
    await until(() => ui.decorations(), /«3, 7»Send -> Wait/);
    await sees(ui.rows("Counterexamples", ".selected"), /^5 Fail.*\+failed · time \d/);
    await sees(ui.rows("At This Step"), /true ?@Try1.Fail\nfalse, count 1 ?AF @Abort/);
  },

  async "keys step through the trace, and the diagram follows"(ui) {
    await ui.command("Gradus: Show Diagram");
    await allAt(ui, 5, ["Try1", "Fail"], /Timeout -> Fail/);
    await ui.screenshot("retry");
    await ui.press("Alt+n");
    await allAt(ui, 6, ["Try2", "Send"], /Try1.Fail -> Try2/);
    await sees(ui.rows("At This Step"), /false ?@Try1.Fail/);
    await ui.press("Alt+u");
    await allAt(ui, 9, ["Success"], /Try2.Ack -> Success/);
    await ui.press(...Array<string>(8).fill("Alt+p"));
    await allAt(ui, 1, ["Start"], /entry Start/);
    await ui.press("Alt+o");
    await allAt(ui, 6, ["Try2", "Send"], /Try1.Fail -> Try2/);
  },

  async "the tree, the source and the diagram each move the step"(ui) {
    await ui
      .rows("Counterexamples")
      .filter({ hasText: /^\s*7\s+Wait/ })
      .click();
    await allAt(ui, 7, ["Try2", "Wait"], /Send -> Wait/);
    await ui.line("Wait -> Ack").getByText("Ack", { exact: true }).click();
    await allAt(ui, 8, ["Try2", "Ack"], /Wait -> Ack/);
    await ui.vertex("Try1", "Timeout").click();
    await allAt(ui, 4, ["Try1", "Timeout"], /state Wait, Timeout/);
  },

  async "the diagram works by keyboard and by mouse"(ui) {
    await ui.vertex("Start").click();
    await ui.press("ArrowDown", "Space");
    await ui.vertex("Try1", "Send").waitFor({ state: "detached" });
    await ui.press("Enter");
    await until(() => ui.cursorLine(), /box Try1/);
    await sees(ui.footer, /Step 2 of 9/);
    await ui.vertex("Try1").locator(".toggle").click();
    await ui.vertex("Try1", "Send").waitFor();

    const width = async (): Promise<number> => (await ui.vertex("Start").boundingBox())?.width ?? 0;
    await ui.press("0");
    const fitted = await width();
    await ui.press("+");
    assert.ok((await width()) > 1.2 * fitted);
    await ui.button("Fit (0)").click();
    assert.ok(Math.abs((await width()) - fitted) < 1);
  },

  async "a simulation starts from a step, and goes back"(ui) {
    await ui.button("Simulate from here").click();
    await sees(ui.footer, /Simulation.*Step 2 · time 0: Try1.Send/);
    await until(
      () => ui.diagram.locator("body").evaluate(() => String(document.hasFocus())),
      /true/,
    );
    await ui.press("1");
    await ui.button("ack → Try1.Ack").click();
    await sees(ui.footer, /Step 4 .*: Try1.Ack/);
    await ui.press("Backspace");
    await sees(ui.footer, /Step 3 .*: Try1.Wait/);
    await sees(ui.diagram.locator(".edge.offered text"), /^ack\n\[t > 2\]$/);
    await ui.screenshot("simulation");
    await ui.press("Escape");
    await sees(ui.footer, /Step 2 of 9/);
  },

  async "a simulation starts from the initial state, and a quick fix leads back to the trace"(ui) {
    await ui.command("Gradus: Simulate");
    await sees(ui.footer, /Simulation.*Step 1 .*: Start/);
    await ui.diagram.locator(".edge.offered text").first().click();
    await sees(ui.footer, /Step 2 .*: Try1.Send/);

    await ui.line("spec abort_after_fail").getByText("abort_after_fail").click();
    await ui.press("Control+.");
    await sees(ui.page.locator(".action-widget .monaco-list-row.focused"), /counterexample/i);
    await ui.press("Enter");
    await allAt(ui, 5, ["Try1", "Fail"], /Timeout -> Fail/);
  },

  async "a counterexample becomes a test, and so does the model"(ui, { workspace }) {
    await ui.command("Gradus: Export as Test");
    await ui.choose("JSON");
    await ui.answer("In which folder?", "one test");
    await sees(ui.notifications, /Wrote 1 test/);
    const [name = ""] = readdirSync(join(workspace, "one test"));
    const { tests } = JSON.parse(readFileSync(join(workspace, "one test", name), "utf8")) as {
      tests: { steps: { state: string[] }[] }[];
    };
    assert.deepEqual(
      tests.map(({ steps }) => steps.map(({ state }) => state.at(-1)).join(" ")),
      ["Start Send Wait Timeout Fail Send Wait Ack Success"],
    );

    await ui.command("Gradus: Generate Tests");
    await ui.choose("Transitions");
    await ui.choose("pytest");
    await ui.answer("In which folder?", "suite");
    await sees(ui.notifications, /Wrote \d+ tests .* to suite/);
    await sees(ui.tab, /\.py/);
    await ui.command("Notifications: Clear All Notifications");
    await ui.open("retry.shsm");
  },

  async "the next counterexample of a graded spec lands where it parts from the first"(
    ui,
    { workspace },
  ) {
    await ui.append("spec one_way:   A<=1 G !@Success;\n");
    await sees(ui.status, /stale/);
    await until(() => ui.gutter(), /stale/);
    await ui.press("Control+s");
    await sees(ui.status, /2 fail 3 hold/);
    // It was formatted on the way.
    await until(() => readFileSync(join(workspace, "retry.shsm"), "utf8"), /one_way: A<=1/);

    await ui.press("ArrowUp", "Alt+j");
    await sees(ui.footer, /Counterexample 1 of 2/);
    await allAt(ui, 5, ["Success"], /Try1.Ack -> Success/);
    await ui.press("Alt+Shift+n");
    await sees(ui.footer, /Counterexample 2 of 2.*parts from trace 1/);
    await allAt(ui, 4, ["Try1", "Timeout"], /Wait -> Timeout/);
  },

  async "a fixed spec passes on save, and its trace goes away"(ui, { workspace }) {
    await ui.press("Control+End", "ArrowUp", "Control+Shift+k");
    await ui.line("spec abort_after_fail").click({ position: { x: 5, y: 5 } });
    await ui.press("End", "ArrowLeft", "ArrowLeft", ...Array<string>(9).fill("Backspace"));
    await ui.page.keyboard.insertText("EF @Abort");
    await ui.press("Control+s");
    await sees(ui.status, /^4 hold$/);
    await until(() => ui.gutter(), /^holds holds holds holds$/);
    await until(() => ui.decorations(), /^$/);
    await ui.page.locator(".squiggly-error").waitFor({ state: "detached" });
    await ui.diagram.locator(".visited").first().waitFor({ state: "detached" });
    await until(() => readFileSync(join(workspace, "retry.shsm"), "utf8"), /Fail -> EF @Abort/);
  },

  async "the diagram follows a save, and a vacuous pass is marked"(ui) {
    await ui.line("final Success").click();
    await ui.press("End", "ArrowLeft");
    await ui.page.keyboard.insertText(", Lost {lost}");
    await ui.append("spec idle: AG (lost -> AF @Abort);\n");
    await ui.press("Control+s");
    await ui.vertex("Lost").waitFor();
    await sees(ui.status, /1 vacuous 4 hold/);
    await until(() => ui.gutter(), /holds vacuous$/);
  },

  async "specs are in the Testing view"(ui) {
    await ui.command("Testing: Focus on Test Explorer View");
    const tests = ui.page.locator(".test-explorer .monaco-list-row");
    await sees(tests, /tcp.shsm/);
    await ui.command("Test: Run All Tests");
    await tests.and(ui.page.getByLabel(/tcp.shsm \(Failed\)/)).click();
    await ui.press("ArrowRight");
    await tests.and(ui.page.getByLabel(/can_always_close.*\(Passed\)/)).waitFor();
    await tests.and(ui.page.getByLabel(/close_completes.*\(Failed\)/)).dblclick();
    await until(() => ui.cursorLine(), /spec close_completes/);
    await ui.command("View: Toggle Panel Visibility");
  },

  async "the Testing view jumps to a counterexample"(ui) {
    const test = ui.page.locator(".test-explorer .monaco-list-row", { hasText: "close_completes" });
    await test.hover();
    await test.getByRole("button", { name: /Jump to Counterexample/ }).click();
    await sees(ui.footer, /close_completes · Counterexample 1/);
  },
};
