import { CommandError } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { type AclEditing, type EditableValue, editableList } from "../../model/acl-editing.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { RuleForm } from "../../model/rule-form.js";
import { allowField, denyField, requireRight, rightAt } from "../common/editing.js";
import { MODE_OF, splitTwikiList, TOPIC_SETTINGS } from "./compile.js";
import { setLines, WEB_KEYS } from "./set-lines.js";

/** One right for each of VIEW, CHANGE and RENAME. */
const LISTED_RIGHTS = ["read", "write", "rename"] as const;

export const editing: AclEditing = {
  itemKey: (item) => item.normalize("NFC").replace(/^Main\./, ""),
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
};

export const form: RuleForm = {
  hint: "rules_hint_twiki",
  lists: [...LISTED_RIGHTS.map((right) => allowField(right)), ...LISTED_RIGHTS.map(denyField)],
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
  return {
    items: inForce?.values.flatMap(splitTwikiList),
    set(items) {
      if (!inForce) {
        return file.addLineAfter(last.index + last.values.length - 1, `   * Set ${name} = ${items.join(", ")}`);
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
