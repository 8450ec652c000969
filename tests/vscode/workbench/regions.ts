// Two files with regions and data, from typing to the debugger: a client that retries pays twice.
import assert from "node:assert/strict";

import { stoppedAt, watch } from "./debugger";
import { type Chapters, sees, until, type Workbench } from "./workbench";

export const REGIONS_MODELS = {
  "bank.shsm": `const TRIES = 2;
enum Msg { pay, ok }
channel asks : Msg size 1;
channel replies : Msg size 1;

machine Bank {
  var paid : 0..TRIES = 0;
  entry Ready;
  state Charge;
  enter Charge do paid = paid + 1;

  Ready -> Charge receive asks(pay);
  Charge -> Ready send replies(ok);
}
`,
  "shop.shsm": `import "bank.shsm";

machine Client {
  var tries : 0..TRIES = 1;
  entry Idle;
  state Wait;
  exit Done;

  Idle -> Wait on buy send asks(pay);
  Wait -> Done receive replies(ok);
}

parallel Both {
  box client : Client;
  box bank : Bank;
}

machine Shop {
  entry box S : Both;
  final Closed;

  S.client.Done -> Closed;
}

spec once: AG S.bank.paid <= 1;
spec closes: AF @Closed;
`,
};

const README_SCREEN = { width: 1760, height: 800 };
const RETRY = "Wait -> Wait after 3 when tries < TRIES send asks(pay) do tries = tries + 1;";

const active = (ui: Workbench, wanted: RegExp): Promise<void> =>
  sees(ui.diagram.locator(".node.current .name"), wanted);

export const REGIONS: Chapters = {
  async "a verdict that rests on an input says so in its lens and in the tree"(ui) {
    await ui.open("shop.shsm");
    await sees(ui.status, /^2 hold$/);
    await ui.press("Control+End");
    await sees(ui.lenses, /buy/);
    await ui.focusCounterexamples();
    await sees(ui.rows("Counterexamples"), /closes[^]*buy/);
  },

  async "regions stand side by side, with actions in their vertices"(ui) {
    await ui.open("shop.shsm");
    await ui.command("Gradus: Show Diagram");
    await sees(ui.vertex("S", "bank", "Charge").locator(".detail"), /enter \/ .*paid = paid \+ 1/);
    const client = await ui.vertex("S", "client").boundingBox();
    const bank = await ui.vertex("S", "bank").boundingBox();
    assert.ok(client && bank && client.x + client.width <= bank.x);
    assert.ok(Math.abs(client.y - bank.y) < 1);
  },

  async "a retry is drawn as it is typed, and fails a spec when it is saved"(ui) {
    await ui.goToLine(10);
    await ui.page.keyboard.insertText(`\n${RETRY}`);
    await sees(ui.diagram.locator(".edge.lit text"), /after 3[^]*tries < TRIES/);
    await ui.press("Control+s");
    await sees(ui.status, /^1 fails 1 holds$/);
  },

  async "its counterexample lights every active state, and shows the values"(ui, installation) {
    await ui.press("Alt+j");
    await sees(ui.footer, /once.*Step 6 of 6.*breaks here/);
    await active(ui, /^Wait\nCharge$/);
    await sees(ui.tab, /bank/);
    await until(() => ui.decorations(), /var paid .*«S.bank.paid = 2»/);
    await sees(ui.rows("At This Step"), /S.bank.paid = 2 ?changed/);
    await ui.screenshotInThemes(installation, "regions");

    await ui.press("Alt+p", "Alt+p");
    await sees(ui.footer, /Step 4 of 6/);
    await ui.screenshotOn(README_SCREEN, "readme");
    await ui.press("Alt+p", "Alt+p");
    await sees(ui.footer, /Step 2 of 6/);
    await active(ui, /^Wait\nReady$/);
    await sees(ui.rows("At This Step"), /asks = \[pay\] ?changed/);
    await sees(ui.rows("Counterexamples", ".selected"), /^2 client: Wait.*on buy/);
  },

  async "a sequence diagram steps with the editor"(ui, installation) {
    await ui.button("Show as a sequence diagram").click();
    await sees(ui.diagram.locator(".head .name"), /client\nbank$/);
    await sees(ui.diagram.locator(".edge text"), /^asks\(pay\)\n[^]*asks\(pay\)/);
    await active(ui, /^Wait$/);
    await ui.press("Alt+n");
    await active(ui, /^Charge$/);
    await until(() => ui.decorations(), /«3, 6»Ready -> Charge/);
    await sees(ui.diagram.locator(".edge.current text"), /^asks\(pay\)$/);
    await ui.screenshotInThemes(installation, "sequence");
    await ui.diagram.locator(".node.breaks").dispatchEvent("click");
    await sees(ui.stepStatus, /Step 6 of 6/);
    await ui.button("Show as a statechart").click();
    await active(ui, /^Wait\nCharge$/);
  },

  async "the debugger has regions as threads, and values and channels as variables"(
    ui,
    installation,
  ) {
    await ui.button("Open in the debugger").click();
    await ui.page.locator(".debug-toolbar").waitFor();
    await ui.command("View: Show Run and Debug");
    await stoppedAt(ui, 6, /client[^]*bank.*\nCharge ?bank.shsm.*\nbank ?shop.shsm.*\nS ?shop/);
    await sees(ui.rows("Variables"), /^paid = ?2$[^]*^asks = ?\[\]$/m);
    await watch(ui, "S.client.tries + len(asks)");
    await sees(ui.rows("Watch"), /len\(asks\) = ?2$/m);
    await ui.screenshotInThemes(installation, "threads");

    await ui.open("shop.shsm");
    await ui.goToLine(9); // Idle -> Wait
    await ui.press("F9");
    await sees(ui.rows("Breakpoints"), /shop.shsm ?9/);
    await ui.page.locator(".debug-toolbar").getByLabel("Reverse").click();
    await stoppedAt(ui, 2, /^Wait ?shop.shsm ?9/m);
    await sees(ui.rows("Variables"), /^tries = ?1$[^]*^asks = ?\[pay\]$/m);
    await ui.command("Remove All Breakpoints");
    await ui.press("Shift+F5");
    await ui.stepStatus.waitFor({ state: "hidden" });
  },

  async "a simulation moves one region at a time, and waits for a timeout"(ui) {
    await ui.command("Gradus: Simulate");
    await ui.diagram.locator(".moves button", { hasText: "buy" }).click();
    await ui.diagram.locator(".moves button", { hasText: "bank: Charge" }).click();
    await active(ui, /^Wait\nCharge$/);
    await ui.screenshot("moves");
    await ui.diagram.locator(".moves button", { hasText: "after 3" }).click();
    await sees(ui.footer, /Step 4 · time 3.*tries = 2/);
    await ui.button("Stop simulating (Escape)").click();
    await ui.stepStatus.waitFor({ state: "hidden" });
  },

  async "a setting overrides a constant"(ui, installation) {
    installation.configure({ "gradus.constants": { TRIES: 1 } });
    await sees(ui.status, /^2 hold$/);
    installation.configure({});
    await sees(ui.status, /^1 fails 1 holds$/);
  },

  async "a value that leaves its range is walked like a counterexample"(ui) {
    await ui.open("shop.shsm");
    await ui.goToLine(11);
    await ui.press("ArrowLeft", "Backspace", "2", "Control+s");
    await sees(ui.status, /^2 out of range$/);
    await ui.press("Control+End");
    await until(() => ui.gutter(), /^error error$/);
    await ui.press("Alt+j");
    await sees(ui.footer, /Path to the error.*out of range next/);
    await ui.screenshot("range");
    await ui.button("Simulate from here").click();
    await sees(ui.footer, /Simulation.*goes out of range.*tries/);
  },

  async "a timed spec says for how long the run waits"(ui) {
    await ui.open("shop.shsm");
    await ui.goToLine(11);
    await ui.press("ArrowLeft", "Backspace", "1");
    await ui.append("timed spec soon: AG (on(buy) -> AF @Closed within 5);\n");
    await ui.press("Control+s");
    await sees(ui.status, /^2 fail 1 holds$/);
    await ui.press("ArrowUp", "Alt+j");
    await sees(ui.footer, /^soon · Counterexample 1Step.*waits until time/);
    await ui.screenshot("timed");
  },
};
