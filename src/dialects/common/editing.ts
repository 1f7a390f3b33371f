import { Refusal } from "../../base/diagnostic.js";
import type { Address, Editing } from "../../model/acl-slot.js";

export function wholeOnly(what: string): Editing["check"] {
  return ({ right, deny, folder }) => {
    if (right || deny || folder) throw new Refusal(`a page's ACL is ${what}`, "leave out --right, --deny and --folder");
  };
}

export function needsRight({ right }: Address, rights: readonly string[]): void {
  if (right && rights.includes(right)) return;
  throw new Refusal(`this dialect keeps a list for each of: ${rights.join(", ")}`, "name one with --right");
}
