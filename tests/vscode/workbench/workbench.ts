// What a user can do and see in the workbench.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { FrameLocator, Locator, Page, ViewportSize } from "playwright-core";

import { SCREENSHOTS } from "../paths";
import { type Installation, TIMEOUT_MS } from "./launch";

export type Chapters = Record<string, (ui: Workbench, installation: Installation) => Promise<void>>;

const PALETTE_MS = 5000;
/** For a picture, the time that every view gets to catch up. */
const SETTLE_MS = 4000;
const PAPERS = {
  "Default Light Modern": /255, 255, 255/,
  "Default High Contrast": /\(0, 0, 0\)/,
  "Default Dark Modern": /31, 31, 31/,
};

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
  /** The lines in sight, in no order. */
  readonly source: Locator;
  readonly lenses: Locator;
  readonly status: Locator;
  readonly workspaceStatus: Locator;
  readonly stepStatus: Locator;
  readonly problems: Locator;
  readonly tab: Locator;
  readonly notifications: Locator;
  readonly diagram: FrameLocator;
  readonly footer: Locator;

  constructor(readonly page: Page) {
    this.source = page.locator(".editor-instance .view-line");
    this.lenses = page.locator(".codelens-decoration a");
    this.status = page.locator('[id="gradus.gradus.status"]');
    this.workspaceStatus = page.locator('[id="gradus.gradus.workspace"]');
    this.stepStatus = page.locator('[id="gradus.gradus.step"]');
    this.problems = page.locator(".markers-panel .monaco-list-row");
    this.tab = page.locator(".editor-group-container").first().locator(".tab.active");
    this.notifications = page.locator(".notification-list-item");
    this.diagram = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.footer = this.diagram.locator("footer");
  }

  /** A view in the side bar. */
  pane(view: string): Locator {
    const title = this.page.locator(".pane-header .title", { hasText: view });
    return this.page.locator(".pane", { has: title });
  }

  rows(view: string, only = ""): Locator {
    return this.pane(view).locator(`.monaco-list-row${only}`);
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

  /** The palette closes if something else takes the focus meanwhile. It is then opened again. */
  private async palette(typed: string, label: string | RegExp): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    const input = widget.locator("input[type=text]");
    const row = widget.locator(".monaco-list-row", { hasText: label }).first();
    await until(async () => {
      try {
        if (!(await input.isVisible())) await this.press("F1");
        await input.fill(typed, { timeout: PALETTE_MS });
        // Playwright's own click could time out after it has been made.
        await row.waitFor({ timeout: PALETTE_MS });
        return await row.evaluateAll(([found]) => {
          if (!(found instanceof HTMLElement) || !found.checkVisibility()) return "closed";
          found.click();
          return "picked";
        });
      } catch (error) {
        return String(error);
      }
    }, /^picked$/);
  }

  async command(title: string): Promise<void> {
    await this.palette(`>${title}`, title);
  }

  /** Opens a file in the first group of editors, beside the diagram. */
  async open(name: string): Promise<void> {
    await this.command("View: Focus First Editor Group");
    await this.palette(name, name);
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  async focusCounterexamples(): Promise<void> {
    await this.command("Gradus: Focus on Counterexamples View");
    await this.pane("Counterexamples").locator(".monaco-list:focus").waitFor();
  }

  async showProblemsOf(name: string): Promise<void> {
    await this.command("View: Focus Problems");
    await this.page.getByPlaceholder(/Filter \(e.g. text, \*\*/).fill(name);
  }

  line(text: string): Locator {
    return this.source.filter({ hasText: text }).first();
  }

  /** Puts the cursor at the end of a line. A click would also move the current step. */
  async goToLine(line: number): Promise<void> {
    await this.palette(`:${line}`, new RegExp(`Go to line ${line}\\b`));
    await this.page.locator(".editor-instance .monaco-editor.focused").waitFor();
    await this.press("End");
  }

  /** Closes the editors and panels that an earlier part has left, without saving. */
  async tidy(): Promise<void> {
    await this.press("Escape");
    if (await this.page.locator(".debug-toolbar").isVisible()) await this.press("Shift+F5");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let left = await tabs.count(); left > 0; left = await tabs.count()) {
      await this.command("View: Revert and Close Editor");
      await until(async () => String((await tabs.count()) < left), /true/);
    }
    await this.command("Notifications: Clear All Notifications");
    if (await this.page.locator(".part.panel").isVisible()) await this.press("Control+j");
  }

  /** Whether an element of the diagram is wholly inside its canvas. */
  isInSight(element: Locator): Promise<boolean> {
    return element.evaluate((shape) => {
      const inner = shape.getBoundingClientRect();
      const outer = shape.closest("svg")?.getBoundingClientRect();
      if (!outer) return false;
      return (
        inner.left >= outer.left &&
        inner.right <= outer.right &&
        inner.top >= outer.top &&
        inner.bottom <= outer.bottom
      );
    });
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
            const [before, after] = ["::before", "::after"].map((side) => {
              const { content } = getComputedStyle(span, side);
              return content.startsWith('"') ? `«${content.slice(1, -1)}»` : "";
            });
            return `${before ?? ""}${span.textContent}${after ?? ""}`;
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

  async screenshotOn(screen: ViewportSize, name: string): Promise<void> {
    const before = this.page.viewportSize();
    if (!SCREENSHOTS || !before) return;
    await this.page.setViewportSize(screen);
    await pause(SETTLE_MS);
    await this.screenshot(name);
    await this.page.setViewportSize(before);
  }

  /** Waits until the diagram has the theme's background. */
  async setTheme(installation: Installation, theme: keyof typeof PAPERS): Promise<void> {
    installation.configure({ "workbench.colorTheme": theme });
    const body = this.diagram.locator("body");
    await until(
      () => body.evaluate((page) => getComputedStyle(page).backgroundColor),
      PAPERS[theme],
    );
  }

  async screenshotInThemes(installation: Installation, name: string): Promise<void> {
    if (!SCREENSHOTS) return;
    await this.setTheme(installation, "Default Light Modern");
    await this.screenshot(`${name}-light`);
    await this.setTheme(installation, "Default Dark Modern");
    await this.screenshot(`${name}-dark`);
  }
}
