import assert from "node:assert/strict";
import { test } from "node:test";

import type { SpecResult } from "../../../vscode-extension/src/server/protocol";
import { markOf, totalsText } from "../../../vscode-extension/src/verdicts/marks";
import {
  asText,
  shorten,
  stepBadge,
  stepBadges,
  stepDetail,
  stepNumber,
} from "../../../vscode-extension/src/words";
import { step } from "./fixtures";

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

function spec(fields: Partial<SpecResult>): SpecResult {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
  const plain = { name: "s", range, selectionRange: range, summary: "" };
  return { ...plain, verdict: "holds", stale: false, pending: false, ...fields };
}

test("a pass about an earlier text is never marked or counted as a pass", () => {
  const specs = [spec({ stale: true }), spec({ pending: true }), spec({ verdict: "unknown" })];
  assert.deepEqual(specs.map(markOf), ["stale", "stale", "unknown"]);
  const results = { uri: "", version: 1, compiles: true, checking: false, specs };
  assert.equal(totalsText(results), "$(question) 1 unknown  $(history) 2 stale");
  assert.equal(totalsText({ ...results, checking: true }), "$(sync~spin) Checking 2/3");
});
