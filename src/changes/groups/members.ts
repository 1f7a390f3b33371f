import { groupBy } from "../../base/collections.js";
import { foldName } from "../../base/names.js";
import { listInGroupFile } from "../../dialects/common/group-editing.js";
import type { EditableValue } from "../../model/acl-editing.js";
import type { Dialect } from "../../model/dialect.js";
import { entryIn, itemOf } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";

/** `until` is the date to write. With none, the membership has no end. */
export type NewMember = { readonly name: string; readonly until?: string };

/** Someone who has one entry already gets the new end in it, and keeps its `from`. */
export function joinGroup(file: RuleFile, { groups, editing }: Dialect, members: readonly NewMember[]): void {
  const [list] = groups.memberLists(file);
  const items = new Set(list.items);
  const byName = groupBy(items, (item) => editing.itemKey(entryIn(item).name));
  for (const { name, until } of members) {
    const [earlier, another] = byName.get(editing.itemKey(name)) ?? [];
    const entry = earlier !== undefined && another === undefined ? entryIn(earlier) : undefined;
    if (entry && entry.until === until) continue;
    if (entry) items.delete(earlier ?? "");
    items.add(itemOf({ name, ...entry, until }));
  }
  if (list.items?.join() !== [...items].join()) list.set([...items]);
}

/** Like `joinGroup`, but an entry that is there already keeps its dates. */
export function joinGroupIfUnlisted(file: RuleFile, dialect: Dialect, names: readonly string[]): void {
  const { groups, editing } = dialect;
  const listed = new Set(groups.memberLists(file)[0].items?.map((item) => editing.itemKey(entryIn(item).name)));
  const unlisted = names.filter((name) => !listed.has(editing.itemKey(name)));
  const members = unlisted.map((name) => ({ name }));
  if (members.length > 0) joinGroup(file, dialect, members);
}

/** Takes out every entry for these names, whatever its dates. They stay in `except`, which only denies. */
export function leaveGroup(file: RuleFile, { groups, editing }: Dialect, names: readonly string[]): void {
  for (const list of groups.memberLists(file)) takeOut(list, names, editing.itemKey);
}

/** For a group in `_groups/`. */
export function stopOwningGroup(file: RuleFile, name: string): void {
  takeOut(listInGroupFile(file, ["owners"]), [name], foldName);
}

/** For a group in `_groups/`. An owner who stays keeps their dates. */
export function setOwners(file: RuleFile, names: readonly string[]): void {
  if (names.length > 0 && Array.isArray(file.get([]))) file.nestList([], "members");
  const { items = [], set } = listInGroupFile(file, ["owners"]);
  const earlier = groupBy(items, (item) => foldName(entryIn(item).name));
  const owners = names.flatMap((name) => earlier.get(foldName(name)) ?? name);
  if (owners.join() !== items.join()) set(owners);
}

function takeOut({ items = [], set }: EditableValue, names: readonly string[], keyOf: (name: string) => string): void {
  const keys = new Set(names.map(keyOf));
  const kept = items.filter((item) => !keys.has(keyOf(entryIn(item).name)));
  if (kept.length < items.length) set(kept);
}
