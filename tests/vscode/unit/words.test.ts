import assert from "node:assert/strict";
import { test } from "node:test";

import type { SpecResult, Variable } from "../../../vscode-extension/src/server/protocol";
import {
  markOf,
  type Totals,
  totalsText,
  workspaceText,
} from "../../../vscode-extension/src/verdicts/marks";
import {
  asText,
  changedValues,
  shorten,
  stepBadge,
  stepBadges,
  stepDetail,
  stepNumber,
  transitionLabel,
} from "../../../vscode-extension/src/words";
import { graph, step } from "./fixtures";

test("steps are numbered exactly, past 2^53 too", () => {
  assert.equal(stepNumber("0"), "1");
  assert.equal(stepNumber(String(2n ** 40n)), "1,099,511,627,777");
  assert.equal(stepNumber(String(2n ** 1000n)), "107…9377 (302 digits)");
  assert.equal(stepBadge(String(2n ** 1000n)), "…377");
});

test("a place that many steps pass shows those from the current one on", () => {
  const offsets = ["1", "5", "9", "13", "17"];
  assert.equal(stepBadges(offsets, "0"), "2, 6, 10 …");
  assert.equal(stepBadges(offsets, "5"), "… 6, 10, 14 …");
  assert.equal(stepBadges(offsets, "17"), "… 10, 14, 18");
  assert.equal(stepBadges(["1", "5"], "9"), "2, 6");
});

test("shortening never splits a character", () => {
  assert.equal(shorten("😀".repeat(9), 5), "😀😀…😀😀");
  assert.equal(shorten("exact", 5), "exact");
});

test("a name cannot become a link or an icon in a message", () => {
  const name = "[a](command:b) $(bug) f(x)";
  assert.doesNotMatch(asText(name), /\]\(|\$\(/);
  assert.equal(asText(name).replaceAll("\u200b", ""), name);
});

test("a step shows the propositions that changed, and time 0", () => {
  const changed = { ...step(1, "a"), gained: ["p"], lost: ["q"], time: "0" };
  assert.equal(stepDetail(changed), "+p −q · time 0");
});

test("changed variables come before channels, and those of a named region have no path", () => {
  const values: Variable[] = [
    { name: "link", value: "[syn]", kind: "channel", changed: true },
    { name: "a.n", value: "1", kind: "variable", changed: true },
    { name: "a.m", value: "0", kind: "variable", changed: false },
    { name: "ab.n", value: "2", kind: "variable", changed: true },
  ];
  const state = { ...step(1, "S"), values };
  assert.equal(changedValues(state), "a.n = 1, ab.n = 2, link = [syn]");
  assert.equal(changedValues(state, "a"), "n = 1, ab.n = 2, link = [syn]");
});

test("a label reads trigger, guard, effects, whatever the order of the clauses", () => {
  const [transition] = graph("M", ["a"], ["a a"]).transitions;
  assert.ok(transition);
  const clauses = [
    "fair",
    "do n = n + 1",
    "reset t",
    "when n < 3",
    "send c(1)",
    "emit done",
    "on go",
  ];
  assert.equal(
    transitionLabel({ ...transition, clauses, resets: ["t"] }).join(" "),
    "go [n < 3] / done, send c(1), n = n + 1, t := 0 (fair)",
  );
});

function spec(fields: Partial<SpecResult>): SpecResult {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const plain = { name: "s", range, selectionRange: range, summary: "" };
  return { ...plain, verdict: "holds", stale: false, pending: false, ...fields };
}

test("a pass about an earlier text is never marked or counted as a pass", () => {
  const specs = [spec({ stale: true }), spec({ pending: true }), spec({ verdict: "unknown" })];
  assert.deepEqual(specs.map(markOf), ["stale", "stale", "unknown"]);
  const results = { uri: "", version: 1, compiles: true, checking: false, specs, imports: [] };
  assert.equal(totalsText(results), "$(question) 1 unknown  $(history) 2 stale");
  assert.equal(totalsText({ ...results, checking: true }), "$(sync~spin) Checking 2/3");
});

test("a workspace passes only if every spec of every model is known to hold", () => {
  const model = (...specs: SpecResult[]): Totals => ({ compiles: true, checking: false, specs });
  const good = [model(spec({})), model()];
  assert.equal(workspaceText(good), "$(files) 2 models pass");
  assert.equal(
    workspaceText([...good, model(spec({ stale: true }))]),
    "$(files) 1 of 3 models undecided",
  );
  const bad = [model(spec({ verdict: "fails" })), { ...model(), compiles: false }];
  assert.equal(workspaceText([...good, ...bad]), "$(files) 2 of 4 models fail");
});
