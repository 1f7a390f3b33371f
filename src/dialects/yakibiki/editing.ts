import { foldName } from "../../base/names.js";
import { type AclEditing, editableText } from "../../model/acl-editing.js";
import { fieldIn, keysOf } from "../../model/fields.js";
import type { RuleForm } from "../../model/rule-form.js";
import { wholeAclOnly } from "../common/editing.js";

export const editing: AclEditing = {
  itemKey: foldName,
  startingList: () => undefined,
  inheritedLists: null,
  setsFolderRules: () => false,
  split: (value) => [value.trim()],
  check: wholeAclOnly("one name in YakiBiki"),
  valueAt: (file) => editableText(file, ["acl"]),
};

export const form: RuleForm = {
  hint: "rules_hint_yakibiki",
  lists: [],
  namedAcls: { builtIn: [], definedIn: ({ fields }) => keysOf(fieldIn(fields.yakibiki, "acls")), isRequired: true },
  newPage: { aclYaml: () => [], repeatsDraftFlag: false },
};
