import { type AclEditing, wholeSlot } from "../../model/acl-slot.js";
import { wholeOnly } from "../common/editing.js";
import { aclLines } from "./header.js";

export const moin: AclEditing = {
  folds: false,
  split: (value) => [value.trim()],
  check: wholeOnly("one string in MoinMoin"),
  slot(file) {
    const found = aclLines(file.lines.join("\n"));
    if (found.length === 0) return wholeSlot(file, ["acl"]);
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
