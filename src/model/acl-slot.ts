import type { Right } from "../acl/rights.js";
import type { RuleFile } from "./rule-file.js";
import type { YamlPath } from "./yaml-editor.js";

/** One list, or one whole ACL, in one file. */
export interface Slot {
  /** Undefined where the file does not set it. */
  readonly items: readonly string[] | undefined;
  set(items: readonly string[]): void;
  unset(): void;
}

/** Which slot is meant. With no right it is the whole ACL. */
export type SlotAddress = { readonly right?: Right; readonly deny?: boolean; readonly folder?: boolean };

/** How one dialect keeps its rules in files. */
export type AclEditing = {
  /** The items in a value from the command line. */
  split(value: string, address: SlotAddress): string[];
  /** Whether names compare without letter case, and lists without order. */
  readonly folds: boolean;
  /** Throws a `Refusal` if the dialect has no such slot. */
  check(address: SlotAddress): void;
  slot(file: RuleFile, address: SlotAddress): Slot;
  /** What to add to where the file has no list. Without it, such a file is left alone. */
  start?(address: SlotAddress): string[];
};

/** A slot that is one YAML string, or a list that is edited item by item so that its comments stay. */
export function yamlSlot(file: RuleFile, keys: YamlPath, split: (text: string) => string[], separator?: string): Slot {
  const value = file.get(keys);
  const written = Array.isArray(value) ? value.map(String) : undefined;
  const items =
    value === undefined ? undefined : (written ?? [value instanceof Map ? "" : String(value)]).flatMap(split);
  return {
    items,
    unset: () => file.delete(keys),
    set(wanted) {
      const kept = written?.filter((item) => wanted.includes(item)) ?? [];
      if (!written || kept.length === 0) {
        return file.set(keys, separator === undefined || written ? wanted : wanted.join(separator));
      }
      for (const [index, item] of [...written.entries()].reverse()) {
        if (!wanted.includes(item)) file.delete([...keys, index]);
      }
      const added = wanted.filter((item) => !kept.includes(item));
      for (const [index, item] of added.entries()) file.set([...keys, kept.length + index], item);
    },
  };
}

/** A slot whose value is not taken apart. */
export function wholeSlot(file: RuleFile, keys: YamlPath): Slot {
  const value = file.get(keys);
  return {
    items: value === undefined ? undefined : [typeof value === "string" ? value.trim() : "(its own rules)"],
    set: ([text = ""]) => file.set(keys, text),
    unset: () => file.delete(keys),
  };
}

export function splitAt(separator: RegExp): (text: string) => string[] {
  return (text) => text.split(separator).flatMap((item) => item.trim() || []);
}
