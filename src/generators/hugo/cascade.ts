// `cascade`: keys that a section, or the settings, hand down to pages that do not set them.

import type { Report } from "../../base/diagnostic.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { reportInheritedRules } from "../common/inherited.js";
import { fieldsOf, itemsOf, literalSetting, settingAt } from "../common/settings-file.js";
import { type ContentTree, isBranch, logicalPathOf, type SiteFile } from "./content.js";
import type { Dimensions } from "./dimensions.js";
import { pageMatcher, type Target } from "./matchers.js";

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
  const branches = [...tree.files.values()].filter((file) => file.isContent && isBranch(file));
  const ofBranches = new Map(
    branches.map((branch) => [branch, cascadesIn(tree.fieldsOf(branch) ?? [], dimensions, report)]),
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
    const cascades = [...cascadesIn(own, dimensions, pageReport), ...above, ...(ofSettings.get(language) ?? [])];
    const byKey = new Map<string, Field>();
    for (const field of [...own, ...cascades.flatMap(({ fields, matches }) => (matches(target) ? fields : []))]) {
      if (!byKey.has(foldKey(field.key))) byKey.set(foldKey(field.key), field);
    }
    return [...byKey.values()];
  };
}

function cascadesIn(fields: readonly Field[], dimensions: Dimensions, report: Report): Cascade[] {
  return itemsOf(literalSetting(settingAt(fields, "cascade"), report)?.value).map((entry) => {
    const keys = fieldsOf(entry);
    const conditions = fieldsOf((settingAt(keys, "target") ?? settingAt(keys, "_target"))?.value);
    // Hugo hands down what stands under `params` as if it stood beside it.
    const handed = [...fieldsOf(settingAt(keys, "params")?.value), ...keys].filter(
      ({ key }) => !/^(params|_?target)$/i.test(key),
    );
    reportInheritedRules(handed, ["draft", "published"], 'under "cascade"', report);
    return {
      fields: handed,
      namesLanguages: dimensions.languagesIn(conditions) !== undefined,
      matches: pageMatcher(conditions, dimensions),
    };
  });
}
