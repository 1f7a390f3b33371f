import type { Guard } from "../../acl/guard.js";
import { partsOf } from "../../acl/user-directory.js";
import { CommandError } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { newFileFor, pageName } from "../../base/paths.js";
import type { AclEditing, EditableValue, GroupEditing } from "../../model/acl-editing.js";
import { editableList } from "../../model/editable-list.js";
import { keepingDatedItems } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { RuleForm } from "../../model/rule-form.js";
import { allowField, denyField, refuseDates, requireRight, rightAt } from "../common/editing.js";
import { EMPTY_GROUP_PAGE } from "../common/group-editing.js";
import { MODE_OF, splitTwikiList, TOPIC_SETTINGS, withoutUsersWeb } from "./compile.js";
import { setLines, WEB_KEYS } from "./set-lines.js";

/** One right for each of VIEW, CHANGE and RENAME. */
export const LISTED_RIGHTS = ["read", "write", "rename"] as const;

export const editing: Omit<AclEditing, "removal"> = {
  itemKey: (item) => withoutUsersWeb(item.normalize("NFC")),
  startingList: () => undefined,
  inheritedLists: null,
  setsFolderRules: ({ body }) => setLines(body).some(({ name }) => WEB_KEYS.some((key) => key === name)),
  split: splitTwikiList,
  check: (address) => requireRight(address, LISTED_RIGHTS),
  valueAt(file, address) {
    const { deny, folder } = address;
    const name = `${deny ? "DENY" : "ALLOW"}${folder ? "WEB" : "TOPIC"}${MODE_OF[rightAt(address)]}`;
    const isYaml = folder && /\.ya?ml$/i.test(file.path);
    const list =
      editableSetLine(file, name, folder ? WEB_KEYS : TOPIC_SETTINGS) ??
      editableList(file, isYaml ? [name] : ["acl", name], splitTwikiList, ", ");
    return {
      ...list,
      set(items) {
        // An empty DENYTOPIC admits everyone, and an empty ALLOW is no setting at all.
        if (items.length > 0) return list.set(items);
        if (deny) return list.unset();
        throw new CommandError(
          `an empty ${name} in ${file.path} would restrict nothing`,
          "name someone, or use --unset",
        );
      },
    };
  },
  grant(file, grant) {
    const address = { right: grant.right, folder: !grant.page };
    editing.check(address);
    refuseDates(grant);
    const allow = editing.valueAt(file, address);
    const isCopy = !allow.items?.length;
    const inWeb = namesInWebLists(grant.guard);
    if (isCopy && grant.page && inWeb.deny.length > 0) {
      // A topic's ALLOW decides for everyone, so its web's DENY would no longer be reached.
      const deny = editing.valueAt(file, { ...address, deny: true });
      deny.set([...new Set([...(deny.items ?? []), ...inWeb.deny])]);
    }
    allow.set([...new Set([...(isCopy ? inWeb.allow : allow.items), ...grant.names])]);
    return isCopy;
  },
};

function namesInWebLists(guard: Guard): { allow: string[]; deny: string[] } {
  const rules = guard.kind === "rules" ? guard.rules : [];
  const written = rules.filter(
    ({ origin, leftOut }) => !leftOut && /^(Set )?(ALLOW|DENY)WEB/i.test(origin?.text ?? ""),
  );
  const names = (isAllowed: boolean): string[] =>
    written
      .filter(({ allow }) => allow === isAllowed)
      .map(({ who }) => (who === "anonymous" ? "TWikiGuest" : partsOf(who).name));
  return { allow: names(true), deny: names(false) };
}

export const groups: GroupEditing = {
  fileFor: (name) => newFileFor(pageName(`Main/${name}`)),
  emptyFile: EMPTY_GROUP_PAGE,
  memberLists(file) {
    const addLine = (items: readonly string[]): void => file.insertLines(file.lines.length, [setLine("GROUP", items)]);
    return [editableSetLine(file, "GROUP", ["GROUP"]) ?? { items: undefined, set: addLine, unset: () => {} }];
  },
};

function setLine(name: string, items: readonly string[]): string {
  return `   * Set ${name} = ${items.join(", ")}`;
}

export const form: RuleForm = {
  hint: "rules_hint_twiki",
  lists: [...LISTED_RIGHTS.map((right) => allowField(right)), ...LISTED_RIGHTS.map(denyField)],
  sharing: { rights: ["read", "write"], hasDates: false, narrows: null },
  namedAcls: null,
  newPage: null,
};

/** Null unless the topic has this kind of setting in Set lines. */
function editableSetLine(file: RuleFile, name: string, sameKind: readonly string[]): EditableValue | null {
  const lines = setLines(file.lines.join("\n")).filter((line) => sameKind.includes(line.name));
  const own = lines.filter((line) => line.name === name);
  const [last, inForce] = [lines.at(-1), own.at(-1)];
  if (!last) return null;
  const remove = ({ index, values }: typeof last, from: number): void => {
    for (let offset = from; offset < values.length; offset++) file.replaceLine(index + offset, null);
  };
  const written = inForce?.values.flatMap(keepingDatedItems(splitTwikiList));
  return {
    items: written,
    set(items) {
      if (!inForce) {
        return file.addLineAfter(last.index + last.values.length - 1, setLine(name, items));
      }
      const end = inForce.index + inForce.values.length - 1;
      if (written?.length && items.length > written.length && written.every((item, index) => item === items[index])) {
        const added = items.slice(written.length).join(", ");
        return file.replaceLine(
          end,
          required(file.lines[end], "a Set line").replace(/,?(\s*)$/, (_, blanks) => `, ${added}${blanks}`),
        );
      }
      const [start] = required(file.lines[inForce.index], "a Set line").split("=");
      file.replaceLine(inForce.index, `${start}= ${items.join(", ")}`);
      remove(inForce, 1);
    },
    unset() {
      for (const line of own) remove(line, 0);
    },
  };
}
