// Saving generated files without losing any of the user's.
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve, sep } from "node:path";

import type { GeneratedTests, TraceRef } from "../server/protocol";

export interface Write {
  path: string;
  content: string;
  /** A file with other content is there. */
  replaces: boolean;
}

async function contentOf(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "ENOENT") return undefined;
    throw error;
  }
}

/** A file name for one trace's test, so that it does not replace the model's whole suite. */
export function nameForTrace(
  suiteFile: string,
  { spec, path }: Pick<TraceRef, "spec" | "path">,
): string {
  const numbers = path.filter((_, index) => index % 2 === 1).map((trace) => trace + 1);
  const words = [spec.replace(/\W+/g, "_").slice(0, 60), ...numbers];
  return suiteFile.replace(/(_test|_suite)?\.\w+$/, (ending) => `_${words.join("_")}${ending}`);
}

/** Leaves out the files that are up to date. */
export async function planWrites(folder: string, files: GeneratedTests["files"]): Promise<Write[]> {
  const writes: Write[] = [];
  for (const { name, content } of files) {
    const path = resolve(folder, name);
    if (!path.startsWith(resolve(folder).replace(/[\\/]$/, "") + sep)) {
      throw new Error(`The generated file ${name} would lie outside ${folder}.`);
    }
    const old = await contentOf(path);
    if (old !== content) {
      writes.push({ path, content, replaces: old !== undefined });
    }
  }
  return writes;
}

/** Writes the file whole or not at all. */
export async function writeWhole({ path, content }: Write): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, content);
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}
