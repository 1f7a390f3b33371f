// What is known of a program's values, where some or all of one is computed.

import type { Node } from "@babel/types";
import type { Place } from "../../base/diagnostic.js";
import { LIMITS } from "../../model/limits.js";
import type { Field, Value } from "../../model/yaml.js";
import { dottedName, type ProgramModule } from "./program-module.js";
import { fieldsOf } from "./settings-file.js";

/** The key under which a map notes that it may have more keys than those that could be read. */
export const MORE_KEYS = "...";

/** Where a map is computed, or takes keys from something that is. */
export function unreadPartOf(map: Pick<Field, "value"> | undefined): Place | undefined {
  if (map?.value.kind === "text") return map.value.computed && map.value.at;
  return fieldsOf(map?.value).find(({ key }) => key === MORE_KEYS)?.at;
}

export function computed(at: Place): Value {
  return { kind: "text", at, text: "", computed: true };
}

/** Of a base path that differs between builds, the longer is the one that links may start with. */
export function longestTextIn(choices: readonly Node[]): string | undefined {
  return choices
    .flatMap((each) => (each.type === "StringLiteral" ? each.value : []))
    .sort((a, b) => b.length - a.length)[0];
}

/** What is left known of a name's first value, after all that its module does with it. */
export function afterUses(value: Value, node: Node, { changed, passed }: ProgramModule, at: Place): Value {
  const name = dottedName(node) ?? "";
  if (changed.has(name)) return computed(at);
  // A map is often passed to a function that returns a copy, as `defineConfig` does.
  return (value.kind === "list" ? passed.any : passed.forEffect).has(name) ? withMore(value, at) : value;
}

/** Each list in a value gets an unknown item, and each map an unknown key. */
function withMore(value: Value, at: Place): Value {
  if (value.kind === "list")
    return { ...value, items: [...value.items.map((item) => withMore(item, at)), computed(at)] };
  if (value.kind !== "map") return value;
  const fields = value.fields.map((field) => ({ ...field, value: withMore(field.value, at) }));
  return { ...value, fields: [...fields, { key: MORE_KEYS, at, value: computed(at) }] };
}

export function memberOf(object: Value, name: string | undefined, at: Place): Value {
  return fieldsOf(object).find(({ key }) => key === name)?.value ?? computed(at);
}

export function joined(parts: readonly (string | null | undefined)[], at: Place): Value {
  const isWritten = parts.every((part) => typeof part === "string");
  const text = parts.join("");
  return isWritten && text.length <= LIMITS.frontMatterCharacters ? { kind: "text", at, text } : computed(at);
}
