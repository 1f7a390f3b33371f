import { RIGHTS } from "../../acl/rights.js";
import { required } from "../../base/invariant.js";
import { foldName } from "../../base/names.js";
import { BEGINNING, END } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { type AclRemoval, itemsWithout, type NamesIn } from "../../model/acl-editing.js";
import { roleOf } from "../../model/file-roles.js";
import { entryIn, itemOf } from "../../model/list-entry.js";
import type { TimedName } from "../../model/rules.js";
import { followsWrite } from "./compile.js";
import { editableRight } from "./editing.js";
import { rootOf, writeOutNamedAcl } from "./grant.js";

export const removal: AclRemoval = {
  takeOff(file, edit) {
    const isCopy = writeOutNamedAcl(file, rootOf(file, edit), edit.wiki.settings);
    for (const right of RIGHTS) {
      const list = editableRight(file, rootOf(file, edit), right);
      const kept = itemsWithout(list, isOneOf(edit));
      // Without a list of its own, a right that follows `write` would take this ACL's `write`.
      const isIdle =
        kept?.map(foldName).join() === "inherit" &&
        !(followsWrite(right) && editableRight(file, rootOf(file, edit), "write").items);
      if (isIdle) list.unset();
      else if (kept) list.set(kept);
    }
    return isCopy;
  },

  narrow(file, edit) {
    const isNamed = writeOutNamedAcl(file, rootOf(file, edit), edit.wiki.settings);
    const list = editableRight(file, rootOf(file, edit), "read");
    const readers = required(edit.readers, "the readers in force").filter(({ name }) => !isOneOf(edit)(name));
    const items = [...readers, ...edit.keep].map((each) => spell(each, edit.wiki.settings.timezone));
    list.set([...new Set(items)]);
    // The site's own ACL inherits only the defaults, which never change.
    const inherited = list.items?.some((item) => foldName(item) === "inherit") ?? true;
    return isNamed || (inherited && roleOf(file.path) !== "settings");
  },

  keepOut(file, edit) {
    const isCopy = writeOutNamedAcl(file, rootOf(file, edit), edit.wiki.settings);
    const list = editableRight(file, rootOf(file, edit), "read", true);
    list.set([...(itemsWithout(list, isOneOf(edit)) ?? list.items ?? []), ...edit.names]);
    return isCopy;
  },

  letIn(file, edit) {
    const list = editableRight(file, rootOf(file, edit), "read", true);
    const kept = itemsWithout(list, isOneOf(edit));
    if (kept?.length === 0) list.unset();
    else if (kept) list.set(kept);
    return false;
  },
};

function isOneOf({ names }: NamesIn): (item: string) => boolean {
  return (item) => names.map(foldName).includes(foldName(entryIn(item).name));
}

function spell({ name, window: { from, until } }: TimedName, zone: string): string {
  return itemOf({
    name,
    from: from === BEGINNING ? undefined : formatWhen(from, zone),
    until: until === END ? undefined : formatWhen(until, zone, "until"),
  });
}
