// The fields of the form that changes a page's rules. They edit the file just as `gatefold acl set` does.

import type { StringKey } from "../format/strings.js";
import { type EditableValue, editableText } from "../model/acl-editing.js";
import type { Dialect } from "../model/dialect.js";
import type { RuleFile } from "../model/rule-file.js";

export type RuleField = {
  readonly name: string;
  /** The key of its label. */
  readonly label: StringKey;
  /** The form shows it collapsed while it is empty. */
  readonly isRare: boolean;
  read(file: RuleFile): string;
  /** An empty value takes the rule out, so that the page inherits it. */
  write(file: RuleFile, value: string): void;
};

/** How the form shows an empty list, since an empty field means that there is no list. */
const NOBODY = "nobody";

function field(
  name: string,
  label: StringKey,
  isRare: boolean,
  valueIn: (file: RuleFile) => EditableValue,
  split = (value: string) => [value],
): RuleField {
  return {
    name,
    label,
    isRare,
    read(file) {
      const { items } = valueIn(file);
      return items?.length === 0 ? NOBODY : (items?.join(", ") ?? "");
    },
    write: (file, value) =>
      value === "" ? valueIn(file).unset() : valueIn(file).set(value === NOBODY ? [] : split(value)),
  };
}

export const OWNER_FIELD = field("owner", "rules_owner", false, (file) => editableText(file, ["owner"]));

/** The name of an ACL in the settings. It is empty for a page that has lists of its own, or none. */
export const NAMED_ACL_FIELD: RuleField = {
  name: "acl",
  label: "rules_named",
  isRare: false,
  write(file, value) {
    if (value === "" || typeof file.get(["acl"]) !== "string") file.delete(["acl"]);
    if (value !== "") file.set(["acl"], value);
  },
  read: (file) => (typeof file.get(["acl"]) === "string" ? String(file.get(["acl"])).trim() : ""),
};

/** A field for each list of names that the dialect has, such as the readers. */
export function listFields({ editing, form }: Dialect): RuleField[] {
  return form.lists.map(({ name, label, address, isRare }) =>
    field(
      name,
      label,
      isRare,
      (file) => editing.valueAt(file, address),
      (value) => editing.split(value, address),
    ),
  );
}
