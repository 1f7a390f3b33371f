import { Report } from "../../base/diagnostic.js";
import type { Dialect } from "../../model/dialect.js";
import { fieldIn } from "../../model/fields.js";
import { withGatefoldRules } from "../common/engine-rules.js";
import { editing, form, groups } from "./editing.js";
import { matchGroupNames } from "./groups.js";
import { aclLines } from "./header.js";
import { removal } from "./removal.js";
import { readMoinRules } from "./rules.js";

export const moin: Dialect = {
  name: "moin",
  title: "MoinMoin",
  example: () => "`acl: SomeGroup:read,write`",
  draftExample: "`draft: true`",
  settingKeys: ["moin"],
  ruleFiles: [],
  allowsMounts: false,
  allowsAdminsOnly: true,
  ruleLinePattern: /^\s*#acl(\s|$)/i,
  aclLines,
  folderRulesPage: null,
  groupPages: (names, { fields }) => matchGroupNames(fieldIn(fields.moin, "page_group_regex"), names, new Report()),
  readRules: withGatefoldRules(readMoinRules),
  canonicalAcl({ acl, body }) {
    const lines = acl?.value.kind === "text" ? [acl.value.text] : aclLines(body).map((line) => line.acl);
    return lines.map((line) => `#acl ${line.trim()}`).join("\n");
  },
  everyoneEndsList: true,
  writePolicy: {
    removePage: ["write"],
    addFileToFolder: [],
    replaceFile: ["upload", "delete"],
    removeFile: ["delete"],
    moveFile: ["upload", "rename"],
    renameFolder: null,
    creatorSetsRules: false,
    ownerNarrowsAcl: false,
  },
  editing: { ...editing, removal },
  groups,
  form,
};
