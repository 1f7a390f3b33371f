import { type AclEditing, editableText } from "../../model/acl-editing.js";
import type { RuleForm } from "../../model/rule-form.js";
import { wholeAclOnly } from "../common/editing.js";
import { aclLines } from "./header.js";

export const editing: AclEditing = {
  itemKey: (item) => item.normalize("NFC"),
  startingList: () => undefined,
  inheritedLists: null,
  setsFolderRules: () => false,
  split: (value) => [value.trim()],
  check: wholeAclOnly("one string in MoinMoin"),
  valueAt(file) {
    const found = aclLines(file.lines.join("\n"));
    if (found.length === 0) return editableText(file, ["acl"]);
    const write = (text: string | null): void => {
      for (const [position, { index }] of found.entries()) file.replaceLine(index, position === 0 ? text : null);
    };
    return {
      items: [found.map(({ acl }) => acl.trim()).join(" ")],
      set: ([acl]) => write(`#acl ${acl}`),
      unset: () => write(null),
    };
  },
};

export const form: RuleForm = {
  hint: "rules_hint_moin",
  lists: [{ name: "line", label: "rules_moin", address: {}, isRare: false }],
  namedAcls: null,
  newPage: null,
};
