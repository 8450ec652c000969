import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test, type TestContext } from "node:test";

import { planWrites, writeWhole } from "../../../vscode-extension/src/commands/testFiles";

function scratch(t: TestContext): string {
  const folder = mkdtempSync(join(tmpdir(), "gradus tests "));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("regenerating keeps the user's adapter, and knows what it replaces", async (t) => {
  const folder = scratch(t);
  for (const name of ["adapter", "same", "changed"]) writeFileSync(join(folder, name), "old");
  const writes = await planWrites(folder, [
    { name: "adapter", content: "new", keep: true },
    { name: "same", content: "old", keep: false },
    { name: "changed", content: "new", keep: false },
    { name: "sub/fresh", content: "new", keep: true },
  ]);
  assert.deepEqual(
    writes.map((write) => write.replaces),
    [true, false],
  );
  for (const write of writes) await writeWhole(write);
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  assert.deepEqual(["adapter", "changed", "sub/fresh"].map(read), ["old", "new", "new"]);
});

test("a name that leaves the folder is refused", async (t) => {
  await assert.rejects(
    planWrites(scratch(t), [{ name: "../x", content: "", keep: false }]),
    /outside/,
  );
});

test("a write that fails leaves nothing behind", async (t) => {
  const folder = scratch(t);
  mkdirSync(join(folder, "taken"));
  await assert.rejects(writeWhole({ path: join(folder, "taken"), content: "x", replaces: true }));
  assert.deepEqual(readdirSync(folder), ["taken"]);
});
