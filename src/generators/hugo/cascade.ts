// `cascade`: keys that a section, or the settings, hand down to pages that do not set them.

import { quote, type Report } from "../../base/diagnostic.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { fieldsOf, itemsOf, literalSetting, settingAt } from "../common/settings-file.js";
import { reportInheritedRules } from "../common/unread-keys.js";
import type { ContentTree } from "./content.js";
import type { Dimensions } from "./dimensions.js";
import { isIndex, logicalPathOf, type SiteFile } from "./files.js";
import { pageMatcher, reportIdleConditions, type Target } from "./matchers.js";
import { publishingOf, reportUnreadBuild, withholdsResources } from "./publishing.js";

const HIDING_KEYS = /^(draft|published|headless|_?build|outputs|(pub|publish|unpublish|expiry)?date)$/i;

type Cascade = { readonly fields: readonly Field[]; readonly namesLanguages: boolean; matches(page: Target): boolean };

/** Gives a page's own keys, and after them those that it is handed. */
export type WithCascade = (page: SiteFile, own: readonly Field[], report: Report) => Field[];

export function readCascades(tree: ContentTree, dimensions: Dimensions, report: Report): WithCascade {
  const ofSettings = new Map(
    dimensions.languages.map((language) => [
      language,
      cascadesIn(dimensions.settingsFor(language), dimensions, report),
    ]),
  );
  const ofBranches = new Map(
    tree.branches.map((branch) => [branch, cascadesIn(tree.fieldsOf(branch) ?? [], dimensions, report)]),
  );
  for (const problem of tree.problems.diagnostics) report.add(problem);

  return (page, own, pageReport) => {
    const { language } = page;
    const above = tree
      .branchesAbove(page)
      .flatMap((branch) =>
        (ofBranches.get(branch) ?? []).filter(({ namesLanguages }) => namesLanguages || branch.language === language),
      );
    const target = { kind: tree.kindOf(page), path: logicalPathOf(page), language };
    reportUnreadBuild(own, pageReport);
    const ownCascades = cascadesIn(own, dimensions, pageReport);
    if (!isIndex(page)) reportUnreadCascades(page, ownCascades, dimensions, pageReport);
    const cascades = [...ownCascades, ...above, ...(ofSettings.get(language) ?? [])];
    const byKey = new Map<string, Field>();
    for (const field of [...own, ...cascades.flatMap(({ fields, matches }) => (matches(target) ? fields : []))]) {
      if (!byKey.has(foldKey(field.key))) byKey.set(foldKey(field.key), field);
    }
    return [...byKey.values()];
  };
}

/** Hugo hands the keys of `a.md` down to `a/` too. Knowing that would take reading every page to judge any one. */
function reportUnreadCascades(
  page: SiteFile,
  cascades: readonly Cascade[],
  dimensions: Dimensions,
  report: Report,
): void {
  // A date in the page's own name is not handed down.
  const undated = { ...page, stem: "page" };
  for (const { fields } of cascades) {
    const { draft, publishAt, unpublishAt } = publishingOf(undated, fields, dimensions);
    const hiding = draft ?? withholdsResources(page, fields, dimensions) ?? publishAt ?? unpublishAt;
    if (!hiding) continue;
    const cause = `Gatefold hands ${quote(hiding.key)} down only from a file called _index.md`;
    report.error(hiding.at, "near-miss-key", cause, `rename this page to ${page.stem}/_index.md`);
  }
}

function cascadesIn(fields: readonly Field[], dimensions: Dimensions, report: Report): Cascade[] {
  return itemsOf(literalSetting(settingAt(fields, "cascade"), report)?.value).map((entry) => {
    const keys = fieldsOf(entry);
    const conditions = fieldsOf((settingAt(keys, "target") ?? settingAt(keys, "_target"))?.value);
    // Hugo hands down what stands under `params` as if it stood beside it.
    const handed = [...fieldsOf(settingAt(keys, "params")?.value), ...keys].filter(
      ({ key }) => !/^(params|_?target)$/i.test(key),
    );
    reportUnreadBuild(handed, report);
    reportInheritedRules(handed, ["draft", "published"], 'under "cascade"', report);
    if (handed.some(({ key }) => HIDING_KEYS.test(key))) reportIdleConditions(conditions, report);
    return {
      fields: handed,
      namesLanguages: dimensions.languagesIn(conditions) !== undefined,
      matches: pageMatcher(conditions, dimensions),
    };
  });
}
