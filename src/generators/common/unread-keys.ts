// Keys of a tool's settings that were meant to hide something and have no effect. The tool passes over most of them in
// silence, but here a typo never publishes.

import { quote, type Report } from "../../base/diagnostic.js";
import { withinEdits } from "../../base/suggest.js";
import { booleanOf } from "../../model/fields.js";
import { DRAFT_FLAGS, isRestriction } from "../../model/page.js";
import { type Field, foldKey, type Value } from "../../model/yaml.js";
import { fieldsOf, settingAt } from "./settings-file.js";

const CODE = "near-miss-key";
const OWN_RULE = "write it in each page's own front matter, or give the folder an _acl.yml";

/** What people write for want of the tool's own word. */
const USUAL_WORDS = ["exclude", "excludes", "ignore"];

/** `keys` say what is published, and are read among these `fields`. */
export function reportMisspeltKeys(fields: readonly Field[], keys: readonly string[], report: Report): void {
  for (const { key, at, value } of fields) {
    const folded = foldKey(key);
    if (value.kind === "empty" || keys.some((each) => foldKey(each) === folded)) continue;
    const meant = keys.find((each) => resembles(key, each));
    const cause = `${quote(key)} looks as if it says what is published, but has no effect here`;
    if (meant) report.error(at, CODE, cause, `did you mean ${quote(meant)}? If not, give it another name`);
    else if (folded === "acl") report.error(at, CODE, cause, "move it to gatefold.yml");
    else if (USUAL_WORDS.includes(folded) && booleanOf(value) === undefined)
      report.error(at, CODE, cause, "use the tool's own key, or list those files under `ignore` in gatefold.yml");
  }
}

/** Keys that are read only among `fields` themselves, and stand further in, as one below a TOML table's heading does. */
export function reportNestedKeys(fields: readonly Field[], keys: readonly string[], report: Report): void {
  for (const field of fields.flatMap(({ value }) => fieldsBelow(value))) {
    if (!keys.some((key) => foldKey(key) === foldKey(field.key))) continue;
    // YAML's `<<` may have brought it to the top.
    if (settingAt(fields, field.key)?.at.line === field.at.line) continue;
    const cause = `${quote(field.key)} has no effect under another key`;
    report.error(field.at, CODE, cause, "move it to the top level of the settings");
  }
}

/** Of the keys that a tool hands down to pages, only its own draft `flags` take effect. `where` follows "has no effect". */
export function reportInheritedRules(
  fields: readonly Field[],
  flags: readonly string[],
  where: string,
  report: Report,
): void {
  for (const field of fields.filter(({ key }) => !flags.includes(foldKey(key)))) {
    const { key, at, value } = field;
    const cause = `${quote(key)} has no effect ${where}`;
    const [flag] = [...DRAFT_FLAGS].find(([name, hides]) => booleanOf(value) === hides && resembles(key, name)) ?? [];
    if (!isRestriction(field) && !flag) continue;
    report.error(at, CODE, cause, flag && flags.includes(flag) ? `did you mean ${quote(flag)}?` : OWN_RULE);
  }
}

/** The fields of every map in a value, however deep. */
export function fieldsBelow(value: Value): Field[] {
  if (value.kind === "list") return value.items.flatMap(fieldsBelow);
  return fieldsOf(value).flatMap((field) => [field, ...fieldsBelow(field.value)]);
}

function resembles(typed: string, key: string): boolean {
  const [one = "", other = ""] = [typed, key].map((each) => foldKey(each).replace(/[-_ ]/g, ""));
  return withinEdits(one, other, other.length > 12 ? 2 : 1);
}
