// The fields of the form that changes a page's rules. Each is a slot, as `gatefold acl set` knows them.

import { RIGHTS, type Right } from "../acl/rights.js";
import { EDITING } from "../dialects/editing.js";
import { WACKO_RIGHTS } from "../dialects/wacko/compile.js";
import type { StringKey } from "../format/strings.js";
import { type Slot, type SlotAddress, wholeSlot } from "../model/acl-slot.js";
import type { RuleFile } from "../model/rule-file.js";
import type { Settings } from "../model/settings.js";

export type RuleField = {
  readonly name: string;
  /** The key of its label. */
  readonly label: StringKey;
  /** It is folded away until it holds something. */
  readonly isRare: boolean;
  read(file: RuleFile): string;
  /** An empty value takes the rule out, so that the page inherits it. */
  write(file: RuleFile, value: string): void;
};

function field(
  name: string,
  label: StringKey,
  isRare: boolean,
  slotIn: (file: RuleFile) => Slot,
  split = (value: string) => [value],
): RuleField {
  return {
    name,
    label,
    isRare,
    read(file) {
      const { items } = slotIn(file);
      return items?.length === 0 ? NOBODY : (items?.join(", ") ?? "");
    },
    write: (file, value) =>
      value === "" ? slotIn(file).unset() : slotIn(file).set(value === NOBODY ? [] : split(value)),
  };
}

/** Stands for a list that is there and names no one. */
const NOBODY = "nobody";

export const OWNER_FIELD = field("owner", "rules_owner", false, (file) => wholeSlot(file, ["owner"]));

/** The name of an ACL in the settings. It is empty for a page that has lists of its own, or none. */
export const NAMED_FIELD: RuleField = {
  name: "acl",
  label: "rules_named",
  isRare: false,
  write(file, value) {
    if (value === "" || typeof file.get(["acl"]) !== "string") file.delete(["acl"]);
    if (value !== "") file.set(["acl"], value);
  },
  read: (file) => (typeof file.get(["acl"]) === "string" ? String(file.get(["acl"])).trim() : ""),
};

export function listFields(dialect: Settings["dialect"]): RuleField[] {
  const { slot, split } = EDITING[dialect];
  const at = (name: string, label: StringKey, address: SlotAddress, isRare: boolean): RuleField =>
    field(
      name,
      label,
      isRare,
      (file) => slot(file, address),
      (value) => split(value, address),
    );
  const allow = (right: Right) =>
    at(right, `who_may_${right}`, { right }, dialect === "native" && !["read", "write"].includes(right));
  const deny = (right: "read" | "write" | "rename") =>
    at(`deny-${right}`, `who_may_not_${right}`, { right, deny: true }, true);
  const ofTwiki = ["read", "write", "rename"] as const;
  return {
    native: () => [...RIGHTS.map(allow), deny("read"), deny("write")],
    moin: () => [at("line", "rules_moin", {}, false)],
    twiki: () => [...ofTwiki.map(allow), ...ofTwiki.map(deny)],
    wacko: () => WACKO_RIGHTS.map(allow),
    yakibiki: () => [],
  }[dialect]();
}
