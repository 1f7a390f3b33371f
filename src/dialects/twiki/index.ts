import { Report } from "../../base/diagnostic.js";
import type { Dialect } from "../../model/dialect.js";
import { fieldIn } from "../../model/fields.js";
import { canonicalYamlAcl } from "../common/canonical-acl.js";
import { withGatefoldRules } from "../common/engine-rules.js";
import { editing, form, groups } from "./editing.js";
import { isGroupTopic, readSuperGroup } from "./groups.js";
import { removal } from "./removal.js";
import { readTwikiRules } from "./rules.js";
import { WEB_PREFERENCES } from "./settings-reader.js";
import { rightsToRenameWeb } from "./webs.js";

export const twiki: Dialect = {
  name: "twiki",
  title: "TWiki",
  example: () => "`acl: {ALLOWTOPICVIEW: SomeGroup}`",
  draftExample: "`draft: true`",
  settingKeys: ["twiki"],
  ruleFiles: ["acl"],
  allowsMounts: false,
  allowsAdminsOnly: true,
  ruleLinePattern: /^[\s*-]*Set\s+(ALLOW|DENY)[A-Z]*\s*=/i,
  // Set lines are shown, as they are in TWiki.
  aclLines: null,
  folderRulesPage: WEB_PREFERENCES,
  groupPages(names, { fields }) {
    const superGroup = readSuperGroup(fieldIn(fields.twiki, "SuperAdminGroup"), new Report());
    return new Set(names.filter((name) => isGroupTopic(name, superGroup)));
  },
  readRules: withGatefoldRules(readTwikiRules),
  canonicalAcl: canonicalYamlAcl(),
  everyoneEndsList: false,
  writePolicy: {
    removePage: [],
    // A folder is a web even if it holds only files, and starting one has a right of its own.
    addFileToFolder: ["create"],
    replaceFile: ["upload"],
    removeFile: ["upload"],
    moveFile: ["upload"],
    renameFolder: rightsToRenameWeb,
    creatorSetsRules: false,
    ownerNarrowsAcl: false,
  },
  editing: { ...editing, removal },
  groups,
  form,
};
