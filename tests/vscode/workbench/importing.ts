// Diagrams of other tools become models.
import { type Chapters, sees } from "./workbench";

export const DIAGRAMS = {
  "design.md": `# Design

\`\`\`mermaid
stateDiagram-v2
  [*] --> Draft
  Draft --> Sent : submit
\`\`\`

\`\`\`mermaid
stateDiagram-v2
  [*] --> Cold
  Cold --> Hot : heat [sensor.read() > 3]
  Hot --> Cold : cool
\`\`\`
`,
  "lift.puml": "@startuml\n[*] --> Down\nDown --> Up : call\n@enduml\n",
};

export const IMPORTING: Chapters = {
  async "a lens imports one diagram of a page, and says what it could not translate"(ui) {
    await ui.open("design.md");
    await sees(ui.lenses, /^Import into Gradus\nImport into Gradus$/);
    await ui.lenses.nth(1).click();
    await ui.notifications.getByRole("button", { name: "Show Notes" }).click();
    await sees(ui.source, /^(?![^]*Draft)[^]*Cold -> Hot on heat/);
    await sees(ui.status, /hold/);
    await ui.screenshot("import");
    await sees(ui.page.locator(".part.panel .view-line"), /design.md:12: .*sensor.read/);
  },

  async "the command imports text that is not saved"(ui) {
    await ui.open("lift.puml");
    await ui.goToLine(3);
    await ui.page.keyboard.insertText("\nUp --> Down : release");
    await ui.command("Gradus: Import Diagram");
    await ui.line("Up -> Down on release;").waitFor();
  },
};
