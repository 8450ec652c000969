import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test, type TestContext } from "node:test";

import {
  nameForTrace,
  planWrites,
  writeWhole,
} from "../../../vscode-extension/src/commands/testFiles";

function scratch(t: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "gradus tests "));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("regenerating writes only what differs, and knows what it replaces", async (t) => {
  const folder = scratch(t);
  for (const name of ["same", "changed"]) writeFileSync(join(folder, name), "old");
  const writes = await planWrites(folder, [
    { name: "same", content: "old" },
    { name: "changed", content: "new" },
    { name: "sub/fresh", content: "new" },
  ]);
  assert.deepEqual(
    writes.map((write) => write.replaces),
    [true, false],
  );
  for (const write of writes) await writeWhole(write);
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  assert.deepEqual(["same", "changed", "sub/fresh"].map(read), ["old", "new", "new"]);
});

test("an exported trace has a file of its own that test runners still find", () => {
  const ref = { uri: "", resultId: "", spec: "../a $&b", path: [0, 1, 0, 0] };
  assert.equal(nameForTrace("retry_test.cpp", ref), "retry__a_b_2_1_test.cpp");
  assert.equal(nameForTrace("test_retry.py", ref), "test_retry__a_b_2_1.py");
});

test("a name that leaves the folder is refused", async (t) => {
  await assert.rejects(planWrites(scratch(t), [{ name: "../x", content: "" }]), /outside/);
});

test("a write that fails leaves nothing behind", async (t) => {
  const folder = scratch(t);
  mkdirSync(join(folder, "taken"));
  await assert.rejects(writeWhole({ path: join(folder, "taken"), content: "x", replaces: true }));
  assert.deepEqual(readdirSync(folder), ["taken"]);
});
