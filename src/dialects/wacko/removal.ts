import type { Right } from "../../acl/rights.js";
import { foldName } from "../../base/names.js";
import { type AclRemoval, itemsWithout } from "../../model/acl-editing.js";
import type { RuleFile } from "../../model/rule-file.js";
import { WACKO_RIGHTS } from "./compile.js";
import { editing, editList, spell } from "./editing.js";

export const removal: AclRemoval = {
  takeOff(file, { names }) {
    for (const right of WACKO_RIGHTS) dropItems(file, right, names);
    return false;
  },
  narrow: (file, edit) =>
    editList(file, "read", edit, (items) => [
      ...items.filter((item) => !isOneOf(edit.names.map(spell))(item)),
      ...edit.keep.map(({ name }) => spell(name)),
    ]),
  keepOut: (file, edit) => editList(file, "read", edit, (items) => [...items, ...edit.names.map(negated)]),
  letIn(file, { names }) {
    dropItems(file, "read", names.map(negated));
    return false;
  },
};

function negated(name: string): string {
  return `!${name}`;
}

function isOneOf(items: readonly string[]): (item: string) => boolean {
  return (item) => items.map(foldName).includes(foldName(item));
}

function dropItems(file: RuleFile, right: Right, items: readonly string[]): void {
  const list = editing.valueAt(file, { right });
  const kept = itemsWithout(list, isOneOf(items));
  if (kept) list.set(kept);
}
