import { CommandError } from "../../base/diagnostic.js";
import { type AclEditing, splitAt, yamlSlot } from "../../model/acl-slot.js";
import { needsRight } from "../common/editing.js";
import { WACKO_RIGHTS } from "./compile.js";

export const wacko: AclEditing = {
  folds: true,
  split: splitAt(/[,\n]/),
  check(address) {
    needsRight(address, WACKO_RIGHTS);
    if (address.deny) throw new CommandError("WackoWiki has no lists of denies", "write the item as `!Name`");
    if (address.folder) throw new CommandError("WackoWiki has no folder rules", "change the parent page's list");
  },
  slot: (file, { right = "read" }) => yamlSlot(file, ["acl", right], splitAt(/\n/), "\n"),
};
