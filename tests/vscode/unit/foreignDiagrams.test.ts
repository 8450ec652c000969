import assert from "node:assert/strict";
import { test } from "node:test";

import { diagramsIn } from "../../../vscode-extension/src/commands/foreignDiagrams";

const PAGE = [
  "# Design",
  "```mermaid",
  "sequenceDiagram",
  "```",
  "````plantuml",
  "@startuml",
  "[*] --> A",
  "```",
  "@enduml",
  "````",
  "~~~mermaid",
  "  stateDiagram-v2",
  "~~~",
];

test("a page has a lens for each state diagram, with any line ending", () => {
  for (const ending of ["\n", "\r\n", "\r"]) {
    assert.deepEqual(diagramsIn(PAGE.join(ending), "markdown"), [4, 10]);
  }
});

test("other diagrams and other JSON have none", () => {
  assert.deepEqual(diagramsIn("@startuml\nAlice -> Bob\n@enduml", "plantuml"), []);
  assert.deepEqual(diagramsIn('{"models": []}', "json"), []);
  const walker = '{"models": [{"vertices": [], "edges": [{"targetVertexId": "a"}]}]}';
  assert.equal(diagramsIn(walker, "json").length, 1);
});
