// Chooses the wiki's dialect, and reports the settings and files that belong to another.

import { quote, type Report, startOf } from "../base/diagnostic.js";
import { DEFAULT_DIALECT, DIALECTS } from "../dialects/index.js";
import type { Dialect } from "../model/dialect.js";
import { DIALECT_NAMES } from "../model/dialect.js";
import { choiceOf } from "../model/fields.js";
import type { Listing } from "../model/file-roles.js";
import type { Settings } from "../model/settings.js";

export function readDialect(fields: Settings["fields"], report: Report): Dialect {
  const chosen = choiceOf(fields.dialect, DIALECT_NAMES, report);
  const dialect = chosen ? DIALECTS[chosen] : DEFAULT_DIALECT;
  // A misspelt name has its own error, and which settings are foreign is then unknown.
  if (fields.dialect && !chosen) return dialect;
  for (const other of Object.values(DIALECTS).filter((each) => each !== dialect)) {
    for (const { key, at } of other.settingKeys.flatMap((key) => fields[key] ?? [])) {
      const cause = `${quote(key)} has no effect in a ${dialect.name} wiki`;
      report.error(at, "foreign-rule", cause, `remove it, or write \`dialect: ${other.name}\``);
    }
  }
  if (fields.admins_only && !dialect.allowsAdminsOnly) {
    const fix = "remove it, and restrict the pages with `acl`";
    report.error(fields.admins_only.at, "foreign-rule", `"admins_only" has no effect in a ${dialect.name} wiki`, fix);
  }
  return dialect;
}

export function reportForeignRuleFiles(listing: Listing, { name, ruleFiles, example }: Dialect, report: Report): void {
  const fixes = {
    acl: `remove it, and restrict each page with ${example([])}`,
    group: "remove it, and define the group on a page, as this dialect does",
  };
  for (const role of ["acl", "group"] as const) {
    if (ruleFiles.includes(role)) continue;
    const cause = `this file has no effect in a ${name} wiki`;
    for (const file of listing[role]) report.error(startOf(file), "foreign-rule", cause, fixes[role]);
  }
}
