import { byDesign } from "../../acl/compose.js";
import type { Rule } from "../../acl/guard.js";
import type { Report } from "../../base/diagnostic.js";
import type { PageName } from "../../base/paths.js";
import { baseName, folderOf } from "../../base/paths.js";
import { reportWrongType, textOf } from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import { withoutUsersWeb } from "./compile.js";

/** The group whose members hold every right. `rule` lets them in. */
export type SuperGroup = { readonly name: string; readonly rule: Rule };

export function readSuperGroup(field: Field | undefined, report: Report): SuperGroup {
  const text = textOf(field, report)?.trim();
  if (field && text !== undefined && !/^[^\s,]+$/.test(text)) {
    reportWrongType(field, "one name", "TWikiAdminGroup", report);
  }
  const name = withoutUsersWeb(text || "TWikiAdminGroup").normalize("NFC");
  const origin = field
    ? { at: field.at, text: `SuperAdminGroup: ${text}` }
    : byDesign(`by default, SuperAdminGroup: ${name}`);
  return { name, rule: { who: `group:${name}`, allow: true, origin } };
}

export function isGroupName(name: string, superGroup: SuperGroup): boolean {
  return name.endsWith("Group") || name === superGroup.name;
}

export function isGroupTopic(name: PageName, superGroup: SuperGroup): boolean {
  return folderOf(name) === "Main" && isGroupName(baseName(name), superGroup);
}
