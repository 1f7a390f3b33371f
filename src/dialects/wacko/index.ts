import type { Dialect } from "../../model/dialect.js";
import { canonicalYamlAcl } from "../common/canonical-acl.js";
import { withGatefoldRules } from "../common/engine-rules.js";
import { groupFileEditing } from "../common/group-editing.js";
import { editing, form } from "./editing.js";
import { removal } from "./removal.js";
import { readWackoRules } from "./rules.js";

export const wacko: Dialect = {
  name: "wacko",
  title: "WackoWiki",
  example: () => "`acl: {read: SomeGroup}`",
  draftExample: "`draft: true`",
  settingKeys: ["wacko"],
  ruleFiles: ["group"],
  allowsMounts: false,
  allowsAdminsOnly: true,
  ruleLinePattern: null,
  aclLines: null,
  folderRulesPage: null,
  groupPages: () => new Set(),
  readRules: withGatefoldRules(readWackoRules),
  canonicalAcl: canonicalYamlAcl(),
  everyoneEndsList: false,
  writePolicy: {
    removePage: [],
    addFileToFolder: [],
    replaceFile: ["upload"],
    removeFile: ["upload", "delete"],
    moveFile: ["upload", "rename"],
    renameFolder: null,
    creatorSetsRules: true,
    ownerNarrowsAcl: false,
  },
  editing: { ...editing, removal },
  groups: groupFileEditing,
  form,
};
