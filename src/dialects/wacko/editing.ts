import type { Right } from "../../acl/rights.js";
import { CommandError, Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { foldName } from "../../base/names.js";
import type { AclAddress, InheritedLists, NamesIn, PagesAndSettings } from "../../model/acl-editing.js";
import { type AclEditing, splitAt } from "../../model/acl-editing.js";
import { editableList } from "../../model/editable-list.js";
import { fieldIn, listOf } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { PageIndex } from "../../model/page-index.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { RuleForm } from "../../model/rule-form.js";
import type { Settings } from "../../model/settings.js";
import type { Field } from "../../model/yaml.js";
import { toPlain } from "../../model/yaml.js";
import { scalar } from "../../model/yaml-splice.js";
import { allowField, refuseDates, requireRight, rightAt } from "../common/editing.js";
import type { WackoRight } from "./compile.js";
import { LIST_OF, WACKO_RIGHTS } from "./compile.js";
import { DEFAULT_LISTS } from "./rules.js";

export const editing: Omit<AclEditing, "removal"> = {
  itemKey: foldName,
  startingList: () => undefined,
  inheritedLists,
  setsFolderRules: () => false,
  split: splitAt(/[,\n]/),
  check(address) {
    requireRight(address, WACKO_RIGHTS);
    if (address.deny) throw new CommandError("WackoWiki has no lists of denies", "write the item as `!Name`");
    if (address.folder) throw new CommandError("WackoWiki has no folder rules", "change the parent page's list");
  },
  valueAt: (file, address) => editableList(file, ["acl", rightAt(address)], splitAt(/\n/), "\n"),
  grant(file, grant) {
    const { right, names, page } = grant;
    const address = { right, folder: !page };
    editing.check(address);
    refuseDates(grant);
    return editList(file, right, grant, (items) => [...items, ...names.map(spell)]);
  },
};

const AUDIENCES: ReadonlyMap<string, string> = new Map([
  ["everyone", "*"],
  ["signed-in", "$"],
]);

export function spell(name: string): string {
  return AUDIENCES.get(name) ?? name;
}

/** Changes the list that is in force on a page. Returns true if the page now has a copy of one that it inherited. */
export function editList(
  file: RuleFile,
  right: Right,
  { page, wiki }: NamesIn,
  change: (items: readonly string[]) => string[],
): boolean {
  const list = editing.valueAt(file, { right });
  const inForce = list.items ?? inheritedLists([required(page, "a page")], { right }, wiki).get(file.path) ?? [];
  list.set([...new Set(change(inForce))]);
  return list.items === undefined;
}

export const form: RuleForm = {
  hint: "rules_hint_wacko",
  lists: WACKO_RIGHTS.map((right) => allowField(right)),
  sharing: { rights: ["read", "comment", "write"], hasDates: false, narrows: "anyone" },
  namedAcls: null,
  newPage: { aclYaml: copiedLists, repeatsDraftFlag: true },
};

/** As in WackoWiki, a new page gets a copy of each list. Those who could create it may also write it. */
function copiedLists(ancestors: readonly Page[], settings: Settings): string[] {
  const lines = WACKO_RIGHTS.map((right) => {
    const copied = right === "write" && ancestors.length > 0 ? "create" : right;
    const written = ancestors.map(({ acl }) => fieldIn(acl, copied)).find(Boolean) ?? defaultIn(settings, copied);
    const items = written ? listOf(written, new Report()).map(({ text }) => text.trim()) : [DEFAULT_LISTS[copied]];
    return `  ${right}: ${scalar(items.join("\n"))}`;
  });
  return ["acl:", ...lines];
}

function inheritedLists(chosen: readonly Page[], address: AclAddress, wiki: PagesAndSettings): InheritedLists {
  const name = required(LIST_OF[rightAt(address)], "the list of a right");
  const itemsIn = (list: Field | undefined): string[] | undefined =>
    list && [toPlain(list.value)].flat().map(String).flatMap(splitAt(/\n/));
  const fallback = itemsIn(defaultIn(wiki.settings, name)) ?? [DEFAULT_LISTS[name]];
  const [index, isChosen] = [new PageIndex(wiki.pages), new Set(chosen)];
  return new Map(
    chosen.map((page) => {
      const source = index.ancestors(page.name).find((above) => isChosen.has(above) || fieldIn(above.acl, name));
      if (!source) return [page.file, fallback];
      return [page.file, isChosen.has(source) ? undefined : itemsIn(fieldIn(source.acl, name))];
    }),
  );
}

function defaultIn({ fields }: Settings, right: WackoRight): Field | undefined {
  return fieldIn(fields.wacko, `default_${right}_acl`);
}
