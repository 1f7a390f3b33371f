import { CommandError, quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { type AclEditing, editableText } from "../../model/acl-editing.js";
import { fieldIn, keysOf } from "../../model/fields.js";
import type { RuleForm } from "../../model/rule-form.js";
import { wholeAclOnly } from "../common/editing.js";

export const editing: AclEditing = {
  itemKey: foldName,
  startingList: () => undefined,
  inheritedLists: null,
  removal: null,
  setsFolderRules: () => false,
  split: (value) => [value.trim()],
  check: wholeAclOnly("one name in YakiBiki"),
  valueAt: (file) => editableText(file, ["acl"]),
  grant(_file, { page }) {
    const acl = page?.acl?.value.kind === "text" ? `the ACL ${quote(page.acl.value.text)}` : "an ACL";
    const fix = `add them to a group that ${acl} names, with \`gatefold group add\`, or give it an entry such as \`{who: "user:NAME", level: read}\` under \`yakibiki.acls\` in gatefold.yml`;
    throw new CommandError("in YakiBiki a page only names an ACL, which other pages may share", fix);
  },
};

export const form: RuleForm = {
  hint: "rules_hint_yakibiki",
  lists: [],
  sharing: null,
  namedAcls: { builtIn: [], definedIn: ({ fields }) => keysOf(fieldIn(fields.yakibiki, "acls")), isRequired: true },
  newPage: { aclYaml: () => [], repeatsDraftFlag: false },
};
