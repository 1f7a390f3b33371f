import { CommandError } from "../../base/diagnostic.js";
import type { AclEditing, SlotAddress } from "../../model/acl-slot.js";

export function wholeOnly(what: string): AclEditing["check"] {
  return ({ right, deny, folder }) => {
    if (right || deny || folder)
      throw new CommandError(`a page's ACL is ${what}`, "leave out --right, --deny and --folder");
  };
}

export function needsRight({ right }: SlotAddress, rights: readonly string[]): void {
  if (right && rights.includes(right)) return;
  throw new CommandError(`this dialect keeps a list for each of: ${rights.join(", ")}`, "name one with --right");
}
