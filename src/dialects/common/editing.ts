import type { Right } from "../../acl/rights.js";
import { CommandError } from "../../base/diagnostic.js";
import type { AclAddress, AclEditing } from "../../model/acl-editing.js";
import type { ListField } from "../../model/rule-form.js";

export function wholeOnly(what: string): AclEditing["check"] {
  return ({ right, deny, folder }) => {
    if (right || deny || folder)
      throw new CommandError(`a page's ACL is ${what}`, "leave out --right, --deny and --folder");
  };
}

export function needsRight({ right }: AclAddress, rights: readonly string[]): void {
  if (right && rights.includes(right)) return;
  throw new CommandError(`this dialect keeps a list for each of: ${rights.join(", ")}`, "name one with --right");
}

export function allowField(right: Right, isRare = false): ListField {
  return { name: right, label: `who_may_${right}`, address: { right }, isRare };
}

export function denyField(right: "read" | "write" | "rename"): ListField {
  return { name: `deny-${right}`, label: `who_may_not_${right}`, address: { right, deny: true }, isRare: true };
}
