import type { Right } from "../../acl/rights.js";
import { CommandError } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { AclAddress, AclEditing, Grant } from "../../model/acl-editing.js";
import type { ListField } from "../../model/rule-form.js";

/** The check of a dialect whose ACL is one value, with no list for each right. */
export function wholeAclOnly(what: string): AclEditing["check"] {
  return ({ right, deny, folder }) => {
    if (!right && !deny && !folder) return;
    throw new CommandError(`a page's ACL is ${what}`, "leave out --right, --deny and --folder");
  };
}

export function requireRight({ right }: AclAddress, rights: readonly string[]): void {
  if (right && rights.includes(right)) return;
  throw new CommandError(`this dialect keeps a list for each of: ${rights.join(", ")}`, "name one with --right");
}

/** The right of an address that `check` has accepted, in a dialect that has a list for each right. */
export function rightAt({ right }: AclAddress): Right {
  return required(right, "the right of a list");
}

/** No engine's ACL has dates, but every dialect's groups do. */
export function refuseDates({ until, wiki }: Grant): void {
  if (until === undefined) return;
  const fix = "grant it to a group, and add them to that with `gatefold group add --until`";
  throw new CommandError(`an ACL of ${wiki.settings.dialect.title} cannot hold a date`, fix);
}

export function allowField(right: Right, isRare = false): ListField {
  return { name: right, label: `who_may_${right}`, address: { right }, isRare };
}

export function denyField(right: "read" | "write" | "rename"): ListField {
  return { name: `deny-${right}`, label: `who_may_not_${right}`, address: { right, deny: true }, isRare: true };
}
