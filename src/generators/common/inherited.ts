// Settings that are laid over others, and keys that pages get from elsewhere.

import { quote, type Report } from "../../base/diagnostic.js";
import { isRestriction } from "../../model/page.js";
import { type Field, foldKey } from "../../model/yaml.js";

/** Maps are merged key by key. Anything else is replaced, lists too. */
export function laidOver(base: readonly Field[], over: readonly Field[]): Field[] {
  const byKey = new Map<string, Field>();
  for (const field of [...base, ...over]) {
    const [under, { value }] = [byKey.get(foldKey(field.key))?.value, field];
    const bothMaps = under?.kind === "map" && value.kind === "map";
    byKey.set(
      foldKey(field.key),
      bothMaps ? { ...field, value: { ...value, fields: laidOver(under.fields, value.fields) } } : field,
    );
  }
  return [...byKey.values()];
}

/** Of the keys that a tool hands down to pages, only its own draft flags take effect. `where` follows "has no effect". */
export function reportInheritedRules(
  fields: readonly Field[],
  flags: readonly string[],
  where: string,
  report: Report,
): void {
  for (const field of fields.filter((each) => isRestriction(each) && !flags.includes(foldKey(each.key)))) {
    const fix = "write it in each page's own front matter, or give the folder an _acl.yml";
    report.error(field.at, "near-miss-key", `${quote(field.key)} has no effect ${where}`, fix);
  }
}
