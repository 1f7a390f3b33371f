import { quote, type Report } from "../../base/diagnostic.js";
import type { Field } from "../../model/yaml.js";
import { itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { KINDS, type Kind } from "./content.js";
import { type Dimensions, globSlice } from "./dimensions.js";
import { ENVIRONMENT } from "./settings.js";

/** What Hugo's page matchers ask about. */
export type Target = { readonly kind: Kind; readonly path: string; readonly language: string };

/** The conditions of a cascade's or a permalink's `target`, or of a segment. All must hold. */
export function pageMatcher(conditions: readonly Field[], dimensions: Dimensions): (page: Target) => boolean {
  const conditionOn = (key: string): ((text: string) => boolean) => {
    const field = settingAt(conditions, key);
    return field ? globSlice(field) : () => true;
  };
  const [hasKind, hasPath] = [conditionOn("kind"), conditionOn("path")];
  const languages = dimensions.languagesIn(conditions);
  const isOurs =
    conditionOn("environment")(ENVIRONMENT) && conditionOn("output")("html") && !dimensions.limitIn(conditions);
  return ({ kind, path, language }) =>
    isOurs && hasKind(kind) && hasPath(path) && (languages?.includes(language) ?? true);
}

/** Conditions that are spelt so that no page can meet them. */
export function reportIdleConditions(conditions: readonly Field[], report: Report): void {
  const kind = settingAt(conditions, "kind");
  if (kind && !KINDS.some(globSlice(kind))) {
    report.error(kind.at, "idle-pattern", "no page is of this kind", `write one of ${KINDS.join(", ")}`);
  }
  for (const value of itemsOf(settingAt(conditions, "path")?.value)) {
    const glob = plainText({ value }) ?? "";
    const meant = glob
      .replace(/^(?:\.?\/)?content\/|^\.\/|^(?![/*{!])/, "/")
      .replace(/(\/_?index)?\.md$/, "")
      .replace(/(?<=.)\/$/, "/**");
    if (meant === glob) continue;
    const cause = `${quote(glob)} matches no page: a page's path starts with "/" below the content folder, and has no ending`;
    report.error(value.at, "idle-pattern", cause, `write ${quote(meant || "/")}`);
  }
}
