import type { Dialect } from "../../model/dialect.js";
import { canonicalYamlAcl } from "../common/canonical-acl.js";
import { withGatefoldRules } from "../common/engine-rules.js";
import { groupFileEditing } from "../common/group-editing.js";
import { editing, form } from "./editing.js";
import { readYakibikiRules } from "./rules.js";

export const yakibiki: Dialect = {
  name: "yakibiki",
  title: "YakiBiki",
  example: () => "`acl: NameOfAnAcl`",
  draftExample: "`draft: true`",
  settingKeys: ["yakibiki"],
  ruleFiles: ["group"],
  allowsMounts: false,
  allowsAdminsOnly: true,
  ruleLinePattern: null,
  aclLines: null,
  folderRulesPage: null,
  groupPages: () => new Set(),
  readRules: withGatefoldRules(readYakibikiRules),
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
  editing,
  groups: groupFileEditing,
  form,
};
