// What a user can do and see in the workbench.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";

import { SCREENSHOTS } from "../paths";
import { type Installation, TIMEOUT_MS } from "./launch";

export type Chapters = Record<string, (ui: Workbench, installation: Installation) => Promise<void>>;

/** Waits until `read` gives a text that matches, and says what it last gave if it never does. */
export async function until(read: () => Promise<string> | string, wanted: RegExp): Promise<void> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    const text = await read();
    if (wanted.test(text)) return;
    if (Date.now() > deadline) throw new Error(`Waited for ${String(wanted)}, but saw:\n${text}`);
    await pause(50);
  }
}

/** Waits until the texts of the elements, one a line, match. */
export function sees(elements: Locator, wanted: RegExp): Promise<void> {
  return until(async () => {
    const texts = await elements.allTextContents().catch(() => []); // A webview may be loading.
    return texts.map((text) => text.replace(/\s+/g, " ").trim()).join("\n");
  }, wanted);
}

export class Workbench {
  readonly lenses: Locator;
  readonly status: Locator;
  readonly tab: Locator;
  readonly notifications: Locator;
  readonly diagram: FrameLocator;
  readonly footer: Locator;

  constructor(readonly page: Page) {
    this.lenses = page.locator(".codelens-decoration a");
    this.status = page.locator('[id="gradus.gradus.status"]');
    this.tab = page.locator(".editor-group-container").first().locator(".tab.active");
    this.notifications = page.locator(".notification-list-item");
    this.diagram = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.footer = this.diagram.locator("footer");
  }

  /** The rows of a view in the side bar. */
  rows(view: string, only = ""): Locator {
    const title = this.page.locator(".pane-header .title", { hasText: view });
    return this.page.locator(".pane", { has: title }).locator(`.monaco-list-row${only}`);
  }

  vertex(...path: string[]): Locator {
    return this.diagram.locator(`.node[data-id=${JSON.stringify(JSON.stringify(path))}]`);
  }

  button(name: string): Locator {
    return this.diagram.getByRole("button", { name, exact: true });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Picks from the list that is open, after typing into it. */
  async choose(label: string, typed = label): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await widget.locator("input[type=text]").fill(typed);
    await widget.locator(".monaco-list-row", { hasText: label }).first().click();
  }

  async answer(title: string, text: string): Promise<void> {
    const widget = this.page.locator(".quick-input-widget", { hasText: title });
    await widget.locator("input[type=text]").fill(text);
    await this.press("Enter");
  }

  async command(title: string): Promise<void> {
    await this.press("F1");
    await this.choose(title, `>${title}`);
  }

  async open(name: string): Promise<void> {
    await this.press("F1");
    await this.choose(name);
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  line(text: string): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text }).first();
  }

  /** Types at the end of the file. */
  async append(text: string): Promise<void> {
    await this.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** The text of the line that has the cursor. */
  cursorLine(): Promise<string> {
    return this.page.evaluate(() => {
      const editor = document.querySelector(".editor-instance");
      const top =
        editor?.querySelector<HTMLElement>(".active-line-number")?.parentElement?.style.top;
      const lines = [...(editor?.querySelectorAll<HTMLElement>(".view-line") ?? [])];
      return lines.find((line) => line.style.top === top)?.textContent.replace(/\s+/g, " ") ?? "";
    });
  }

  /** The lines that have text added by a decoration, with that text in «». */
  decorations(): Promise<string> {
    return this.page.evaluate(() =>
      [...document.querySelectorAll(".editor-instance .view-line")]
        .map((line) => {
          const spans = [...line.querySelectorAll("span > span")].map((span) => {
            const { content } = getComputedStyle(span, "::after");
            return span.textContent + (content.startsWith('"') ? `«${content.slice(1, -1)}»` : "");
          });
          return spans.join("").replace(/\s+/g, " ").trim();
        })
        .filter((line) => line.includes("«"))
        .join("\n"),
    );
  }

  /** The marks in the gutter, from the top. */
  gutter(): Promise<string> {
    return this.page.evaluate(() =>
      [...document.querySelectorAll<HTMLElement>(".glyph-margin-widgets > div")]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .flatMap(
          (glyph) =>
            /(\w+)\.svg/.exec(decodeURIComponent(getComputedStyle(glyph).backgroundImage))?.[1] ??
            [],
        )
        .join(" "),
    );
  }

  async screenshot(name: string): Promise<void> {
    if (SCREENSHOTS) await this.page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
  }
}
