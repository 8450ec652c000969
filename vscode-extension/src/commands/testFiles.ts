// Saving generated files without losing any of the user's.
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname, resolve, sep } from "node:path";

import type { GeneratedTests } from "../server/protocol";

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

/** Leaves out files that are up to date, and starting points that the user already has. */
export async function planWrites(folder: string, files: GeneratedTests["files"]): Promise<Write[]> {
  const writes: Write[] = [];
  for (const { name, content, keep } of files) {
    const path = resolve(folder, name);
    if (!path.startsWith(resolve(folder).replace(/[\\/]$/, "") + sep)) {
      throw new Error(`The generated file ${name} would lie outside ${folder}.`);
    }
    const old = await contentOf(path);
    if (old === undefined || (!keep && old !== content)) {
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
