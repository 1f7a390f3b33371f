import { type AclEditing, wholeSlot } from "../../model/acl-slot.js";
import { wholeOnly } from "../common/editing.js";

export const yakibiki: AclEditing = {
  folds: true,
  split: (value) => [value.trim()],
  check: wholeOnly("one name in YakiBiki"),
  slot: (file) => wholeSlot(file, ["acl"]),
};
