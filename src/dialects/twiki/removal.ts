import type { Right } from "../../acl/rights.js";
import { type AclRemoval, itemsWithout, type NamesIn } from "../../model/acl-editing.js";
import type { RuleFile } from "../../model/rule-file.js";
import { editing, LISTED_RIGHTS } from "./editing.js";

export const removal: AclRemoval = {
  takeOff(file, edit) {
    for (const right of LISTED_RIGHTS) dropNames(file, edit, right, false);
    return false;
  },
  narrow: null,
  keepOut(file, { names, page }) {
    const list = editing.valueAt(file, { right: "read", deny: true, folder: !page });
    list.set([...new Set([...(list.items ?? []), ...names])]);
    return false;
  },
  letIn(file, edit) {
    dropNames(file, edit, "read", true);
    return false;
  },
};

function dropNames(file: RuleFile, { names, page }: NamesIn, right: Right, deny: boolean): void {
  const list = editing.valueAt(file, { right, deny, folder: !page });
  const kept = itemsWithout(list, (item) => names.includes(editing.itemKey(item)));
  if (kept) list.set(kept);
}
