import { RIGHTS, type Right } from "../../acl/rights.js";
import { required } from "../../base/invariant.js";
import { foldName } from "../../base/names.js";
import { BEGINNING, END } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import {
  type AclRemoval,
  type EditableValue,
  itemsWithout,
  type NamesIn,
  type Narrowing,
} from "../../model/acl-editing.js";
import { roleOf } from "../../model/file-roles.js";
import { entryIn, itemOf } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { TimedName } from "../../model/rules.js";
import { followsWrite } from "./compile.js";
import { editableRight } from "./editing.js";
import { rootOf, writeOutNamedAcl } from "./grant.js";

const AUDIENCES = ["everyone", "signed-in", "anonymous"];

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
    if (isLeftWithoutRules(file)) editableRight(file, [], "read").set(["inherit"]);
    return isCopy;
  },

  narrow(file, edit) {
    const isNamed = writeOutNamedAcl(file, rootOf(file, edit), edit.wiki.settings);
    const current = itemsInForce(edit, "read");
    const readers = [...new Set([...current.filter((item) => !isOneOf(edit)(item)), ...keptItems(edit)])];
    const copies = [
      replace(editableRight(file, rootOf(file, edit), "read"), current, readers),
      ...narrowOtherRights(file, edit),
    ];
    // The site's own ACL inherits only the defaults, which never change.
    return isNamed || (copies.includes(true) && roleOf(file.path) !== "settings");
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

/** A blank `_acl.yml` is deleted. One that still has a comment stays, and would be an error with no rule in it. */
function isLeftWithoutRules(file: RuleFile): boolean {
  if (roleOf(file.path) !== "acl" || file.text.trim() === "") return false;
  const rules = file.get([]);
  return rules instanceof Map ? rules.size === 0 : !rules;
}

/**
 * An inherited `write` or `admin` would come back to whoever is later let read. An audience stays in those lists, since
 * the people who are kept when it is restricted may edit only by it.
 */
function narrowOtherRights(file: RuleFile, edit: Narrowing): boolean[] {
  const isDropped = isOneOf({ names: edit.names.filter((name) => !AUDIENCES.includes(name)) });
  const keptOf = (right: Right): string[] => {
    const items = itemsInForce(edit, right);
    // Those who are kept had this right by the dropped name. If that has dates, their own entries could outlast it.
    const passesOn = items.some((item) => isDropped(item) && !entryIn(item).from && !entryIn(item).until);
    return [...new Set([...items.filter((item) => !isDropped(item)), ...(passesOn ? keptItems(edit) : [])])];
  };
  const writers = keptOf("write");
  const replacesWrite = itemsInForce(edit, "write").some(isDropped);
  return RIGHTS.filter((each) => each !== "read").map((right) => {
    const [list, kept] = [editableRight(file, rootOf(file, edit), right), keptOf(right)];
    // Without a list of its own, a right that follows `write` takes the new one.
    const current = replacesWrite && followsWrite(right) && !list.items ? writers : itemsInForce(edit, right);
    return replace(list, current, kept);
  });
}

/** Writes a list unless its `current` entries are the same. Returns true if it thereby stops following the one above. */
function replace(list: EditableValue, current: readonly string[], items: readonly string[]): boolean {
  if (items.join("\n") === current.join("\n")) return false;
  const inherited = list.items?.some((item) => foldName(item) === "inherit") ?? true;
  list.set(items);
  return inherited;
}

function keptItems({ wiki, keep }: Narrowing): string[] {
  return keep.map((each) => spell(each, wiki.settings.timezone));
}

function itemsInForce({ wiki, listInForce }: Narrowing, right: Right): string[] {
  const names = required(listInForce(right), "a list in force");
  return [...new Set(names.map((each) => spell(each, wiki.settings.timezone)))];
}

function isOneOf({ names }: Pick<NamesIn, "names">): (item: string) => boolean {
  return (item) => names.map(foldName).includes(foldName(entryIn(item).name));
}

function spell({ name, window: { from, until } }: TimedName, zone: string): string {
  return itemOf({
    name,
    from: from === BEGINNING ? undefined : formatWhen(from, zone),
    until: until === END ? undefined : formatWhen(until, zone, "until"),
  });
}
