import type { Right } from "../../acl/rights.js";
import { RIGHTS } from "../../acl/rights.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { type AclEditing, type EditableValue, editableText, splitAt } from "../../model/acl-editing.js";
import { editableList } from "../../model/editable-list.js";
import { keysOf } from "../../model/fields.js";
import { entriesIn, itemOf, keepingDatedItems, yamlOf } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { RuleForm } from "../../model/rule-form.js";
import type { YamlPath } from "../../model/yaml-editor.js";
import { allowField, denyField } from "../common/editing.js";

const splitAtCommas = keepingDatedItems(splitAt(/,/));

/** The built-in ACLs that are just a list of readers. */
const READERS_OF: ReadonlyMap<string, string> = new Map([
  ["public", "everyone"],
  ["internal", "signed-in"],
]);

export const editing: Omit<AclEditing, "grant" | "removal"> = {
  itemKey: foldName,
  split: (value, { right }) => (right ? splitAtCommas(value.replace(/^\[(.*)\]$/s, "$1")) : [value.trim()]),
  check({ right, deny, folder }) {
    if (right || (!deny && !folder)) return;
    throw new CommandError("--deny and --folder change one right", "name it with --right");
  },
  startingList: ({ deny }) => (deny ? [] : ["inherit"]),
  inheritedLists: null,
  setsFolderRules: () => false,
  valueAt(file, address) {
    const root = address.folder ? [] : ["acl"];
    return address.right ? editableRight(file, root, address.right, address.deny) : editableText(file, root);
  },
};

export const form: RuleForm = {
  hint: "rules_hint_native",
  lists: [
    ...RIGHTS.map((right) => allowField(right, right !== "read" && right !== "write")),
    denyField("read"),
    denyField("write"),
  ],
  sharing: { rights: ["read", "comment", "write", "admin"], hasDates: true, narrows: "anyone" },
  namedAcls: {
    builtIn: [
      { name: "public", label: "rules_public" },
      { name: "internal", label: "rules_internal" },
    ],
    definedIn: ({ fields }) => keysOf(fields.acls),
    isRequired: false,
  },
  newPage: { aclYaml: () => [], repeatsDraftFlag: false },
};

export function editableRight(file: RuleFile, root: YamlPath, right: Right, deny = false): EditableValue {
  const parent = deny ? [...root, "deny"] : root;
  // A bare list, under `acl` or under `deny`, means `read`.
  const isShorthand = (keys: YamlPath): boolean =>
    file.get(keys) instanceof Map ? file.get([...keys, "name"]) !== undefined : file.get(keys) !== undefined;
  const isNamed = typeof file.get(root) === "string";
  if (right === "read" && isShorthand(parent) && !isNamed) return editableList(file, parent, splitAtCommas);
  const expanded = (): EditableValue => {
    for (const keys of [root, parent]) if (isShorthand(keys)) expandToMap(file, keys, keys === root && isNamed);
    return editableList(file, [...parent, right], splitAtCommas);
  };
  if (!isNamed && !isShorthand(root) && !isShorthand(parent)) return expanded();
  const readers = right === "read" && !deny ? READERS_OF.get(foldName(String(file.get(root)).trim())) : undefined;
  return {
    items: readers ? [readers] : undefined,
    set: (items) => expanded().set(items),
    unset: () => expanded().unset(),
  };
}

/** Turns a list of readers, or the name of one, into a map that can hold more. */
function expandToMap(file: RuleFile, keys: YamlPath, isNamed: boolean): void {
  const value = file.get(keys);
  if (Array.isArray(value)) {
    file.nestList(keys, "read");
    return;
  }
  const readers = isNamed ? READERS_OF.get(foldName(String(value).trim())) : value;
  if (readers === undefined) {
    const fix = "change that ACL in gatefold.yml, or leave this page out, or first --unset its whole ACL";
    throw new CommandError(
      `${file.path} uses the named ACL ${quote(String(value))}, which has no lists of its own`,
      fix,
    );
  }
  file.set(
    keys,
    new Map([["read", readers instanceof Map ? entriesIn(readers).map(itemOf).map(yamlOf) : [String(readers)]]]),
  );
}
