// Finds the state diagrams of other tools in a text. Only `gradus import` reads them.

/** Its first and last line, counted from 0. */
interface Block {
  first: number;
  last: number;
}

function isStateDiagram(text: string): boolean {
  if (/^[ \t]*stateDiagram(-v2)?\b/m.test(text)) return true;
  return /^[ \t]*@startuml/m.test(text) && /\[\*\]|^[ \t]*state\s/m.test(text);
}

function fencedBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  let open: { first: number; fence: string } | undefined;
  lines.forEach((line, index) => {
    const [, fence, rest] = /^\s*(`{3,}|~{3,})(.*)/.exec(line) ?? [];
    if (fence === undefined) return;
    if (!open) {
      open = { first: index, fence };
    } else if (fence.startsWith(open.fence) && rest?.trim() === "") {
      blocks.push({ first: open.first, last: index });
      open = undefined;
    }
  });
  return blocks;
}

/** The line at which each starts, counted from 0. */
export function diagramsIn(text: string, language: string): number[] {
  if (language === "markdown") {
    const lines = text.split(/\r\n|\r|\n/);
    return fencedBlocks(lines)
      .filter(({ first, last }) => isStateDiagram(lines.slice(first, last).join("\n")))
      .map(({ first }) => first);
  }
  const found =
    language === "json"
      ? ["models", "vertices", "edges", "targetVertexId"].every((key) => text.includes(`"${key}"`))
      : isStateDiagram(text);
  return found ? [0] : [];
}
