import { foldName } from "../../base/names.js";
import { splitAt } from "../../model/acl-editing.js";
import type { Dialect } from "../../model/dialect.js";
import { canonicalYamlAcl } from "../common/canonical-acl.js";
import { groupFileEditing } from "../common/group-editing.js";
import { editing, form } from "./editing.js";
import { grant } from "./grant.js";
import { removal } from "./removal.js";
import { NativeRules } from "./rules.js";

export const native: Dialect = {
  name: "native",
  title: "Gatefold",
  example: (readers) => `\`acl: {read: [${readers.length > 0 ? readers.join(", ") : "a-group"}]}\``,
  draftExample: "`acl: draft`",
  settingKeys: ["acl", "acls", "paths", "publish"],
  ruleFiles: ["acl", "group"],
  allowsMounts: true,
  allowsAdminsOnly: false,
  ruleLinePattern: null,
  aclLines: null,
  folderRulesPage: null,
  groupPages: () => new Set(),
  readRules: (input) => new NativeRules(input),
  canonicalAcl: canonicalYamlAcl((text) => splitAt(/,/)(foldName(text)).sort().join()),
  everyoneEndsList: false,
  writePolicy: {
    removePage: [],
    addFileToFolder: [],
    replaceFile: ["upload"],
    removeFile: ["upload", "delete"],
    moveFile: ["upload", "rename"],
    renameFolder: null,
    creatorSetsRules: false,
    ownerNarrowsAcl: true,
  },
  editing: { ...editing, grant, removal },
  groups: groupFileEditing,
  form,
};
