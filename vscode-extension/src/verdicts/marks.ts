// How a spec's result and a file's totals are shown.
import type { Results, SpecResult } from "../server/protocol";
import { joined, numeral, plural } from "../words";

/** Each mark's codicon and colour. Its gutter icon is media/MARK.svg. */
export const MARKS = {
  holds: { icon: "pass", color: "testing.iconPassed" },
  vacuous: { icon: "warning", color: "list.warningForeground" },
  fails: { icon: "error", color: "testing.iconFailed" },
  error: { icon: "bug", color: "testing.iconFailed" },
  unknown: { icon: "question", color: "list.warningForeground" },
  stale: { icon: "history", color: "disabledForeground" },
} as const;

export type Mark = keyof typeof MARKS;

/** Nothing for a spec that was never checked. A verdict about an earlier text is only stale. */
export function markOf(spec: SpecResult): Mark | undefined {
  if (spec.stale || spec.pending) return "stale";
  if (spec.verdict === "unchecked") return spec.errorTrace ? "error" : undefined;
  return spec.verdict === "holds" && spec.vacuous ? "vacuous" : spec.verdict;
}

export function verdictText(spec: SpecResult): string {
  if (spec.pending) return "checking…";
  if (spec.verdict === "unchecked" && !spec.errorTrace) return "not checked";
  return joined(
    spec.stale && "stale",
    markOf(spec) === "vacuous" && "vacuous",
    spec.summary,
    spec.caveat,
  );
}

export type Totals = Pick<Results, "specs" | "compiles" | "checking">;

/** Several models as one. */
export function sumOf(models: Totals[]): Totals {
  return {
    specs: models.flatMap(({ specs }) => specs),
    compiles: models.every(({ compiles }) => compiles),
    checking: models.some(({ checking }) => checking),
  };
}

/** For the status bar, with codicons. */
export function workspaceText(models: Totals[]): string {
  const has = (mark: Mark) => (model: Totals) => model.specs.some((spec) => markOf(spec) === mark);
  const failing = models.filter(
    (model) => !model.compiles || has("fails")(model) || has("error")(model),
  ).length;
  const all = plural(models.length, "model");
  if (failing > 0)
    return `$(files) ${numeral(failing)} of ${all} ${failing === 1 ? "fails" : "fail"}`;
  const undecided = models.filter(({ specs }) =>
    specs.some((spec) => markOf(spec) !== "holds" && markOf(spec) !== "vacuous"),
  ).length;
  return undecided > 0
    ? `$(files) ${numeral(undecided)} of ${all} undecided`
    : `$(files) ${all} pass`;
}

/** For the status bar, with codicons. */
export function totalsText({ specs, compiles, checking }: Totals): string {
  if (!compiles) return "$(circle-slash) Specs not checked: errors";
  if (checking) {
    const decided = specs.filter((spec) => !spec.pending).length;
    return `$(sync~spin) Checking ${numeral(decided)}/${numeral(specs.length)}`;
  }
  if (specs.length === 0) return "No specs";
  const total = (mark: Mark | undefined, one: string, many = one): string[] => {
    const count = specs.filter((spec) => markOf(spec) === mark).length;
    const icon = mark ? MARKS[mark].icon : "circle-large-outline";
    return count > 0 ? [`$(${icon}) ${numeral(count)} ${count === 1 ? one : many}`] : [];
  };
  return [
    ...total("fails", "fails", "fail"),
    ...total("error", "out of range"),
    ...total("unknown", "unknown"),
    ...total("vacuous", "vacuous"),
    ...total("holds", "holds", "hold"),
    ...total("stale", "stale"),
    ...total(undefined, "not checked"),
  ].join("  ");
}
