// What a place in the source stands for in a scene.
import type { Graph, Location } from "../server/protocol";
import type { Scene } from "./scene";

/** The machines of this many closed boxes are searched for the cursor. */
const MAX_CLOSED_MACHINES = 12;

export interface Cursor {
  isIn(uri: string): boolean;
  line: number;
  character: number;
}

/** Those under the cursor, with their semicolon, or, if there are none, all that are on its line. */
function under<T extends { location?: Location }>(things: T[], cursor: Cursor): T[] {
  const { line, character } = cursor;
  const onLine = things.filter(
    ({ location }) =>
      location &&
      location.range.start.line <= line &&
      line <= location.range.end.line &&
      cursor.isIn(location.uri),
  );
  const exact = onLine.filter(({ location }) => {
    const { start, end } = location?.range ?? {};
    return (
      start &&
      end &&
      (start.line < line || start.character <= character) &&
      (line < end.line || character <= end.character + 1)
    );
  });
  return exact.length > 0 ? exact : onLine;
}

/** Every drawn copy of the vertex or transition, or else the closed boxes that hold it. */
export async function idsUnder(
  scene: Scene,
  cursor: Cursor,
  graphOf: (machine: string) => Promise<Graph>,
): Promise<string[]> {
  const nodes = [...scene.nodes.values()];
  const drawn = under(
    [
      ...nodes.map(({ id, vertex }) => ({ id, location: vertex.location })),
      ...scene.edges.map(({ id, transition }) => ({ id, location: transition.location })),
    ],
    cursor,
  );
  if (drawn.length > 0) return drawn.map(({ id }) => id);

  const closed = nodes.filter(({ box }) => box === "closed");
  const machines = new Set(closed.flatMap(({ vertex }) => vertex.machine ?? []));
  for (const machine of [...machines].slice(0, MAX_CLOSED_MACHINES)) {
    const { vertices, transitions } = await graphOf(machine);
    if (under([...vertices, ...transitions], cursor).length > 0) {
      return closed.filter(({ vertex }) => vertex.machine === machine).map(({ id }) => id);
    }
  }
  return [];
}
