import { type GuardOf, rightsNeededFor } from "../acl/can.js";
import { allOf, type Guard } from "../acl/guard.js";
import type { Right } from "../acl/rights.js";
import { type FilePath, filePath, folderOf, inFolder, type PageName, pageName } from "../base/paths.js";
import { RIGHT_FOR } from "../format/actions.js";
import { ACL_FILE } from "../model/file-roles.js";
import { anyAdmin } from "../model/rules.js";
import type { WikiModel } from "./wiki.js";

type HasPage = (name: PageName) => boolean;

/** What it takes to change a folder's `_acl.yml`. Where a page can hold a folder's rules, it is as for that page. */
export function needsOfFolderRules(
  { rules, settings }: WikiModel,
  file: FilePath,
  hasPage: HasPage,
): { readonly on: GuardOf; readonly rights: readonly Right[] } {
  const { folderRulesPage } = settings.dialect;
  if (folderRulesPage === null) return { on: (right) => rules.onFile(file, right), rights: [RIGHT_FOR.rules] };
  const page = pageName(inFolder(folderOf(file), folderRulesPage));
  return {
    on: (right) => rules.guard(page, right),
    rights: hasPage(page) ? [RIGHT_FOR.edit] : [RIGHT_FOR.edit, RIGHT_FOR.new],
  };
}

/** Who may share a folder. Null in a dialect whose folders have no rules. The top one is shared in the settings. */
export function folderManagers(wiki: WikiModel, folder: PageName, hasPage: HasPage): Guard | null {
  if (!wiki.settings.dialect.ruleFiles.includes("acl")) return null;
  if (folder === "") return wiki.settings.dialect.settingKeys.includes("acl") ? anyAdmin(wiki.rules) : null;
  const { on, rights } = needsOfFolderRules(wiki, filePath(inFolder(folder, ACL_FILE)), hasPage);
  return allOf(rightsNeededFor(...rights).map(on));
}
