import type { Right } from "../../acl/rights.js";
import { foldName } from "../../base/names.js";
import { END } from "../../base/time-window.js";
import { formatWhen, requireWhen } from "../../base/when.js";
import type { EditableValue, Grant, NamesIn } from "../../model/acl-editing.js";
import { fieldIn } from "../../model/fields.js";
import { roleOf } from "../../model/file-roles.js";
import { entryIn, itemOf } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Settings } from "../../model/settings.js";
import { toPlain, type Value } from "../../model/yaml.js";
import type { YamlPath } from "../../model/yaml-editor.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { followsWrite } from "./compile.js";
import { editableRight } from "./editing.js";

const DRAFT_ACL = new Map(Object.entries({ read: ["owner"], write: ["owner"] }));

/** A new list starts with `inherit`. An entry that is there already may be lengthened, but is never cut short. */
export function grant(file: RuleFile, { right, names, until, page, glob, wiki: { settings } }: Grant): boolean {
  const root = rootOf(file, { page, glob });
  const isCopy = writeOutNamedAcl(file, root, settings);
  const listOf = (each: Right): EditableValue => editableRight(file, root, each);
  // A list for one of the rights that follow `write` takes the place of this ACL's `write`, which `inherit` would skip.
  const followed = followsWrite(right) ? listOf("write").items : undefined;
  const items = new Set(listOf(right).items ?? followed ?? ["inherit"]);
  const zone = settings.timezone;
  for (const name of names) {
    const earlier = [...items].find((item) => foldName(entryIn(item).name) === foldName(name) && !entryIn(item).from);
    const { until: end, ...entry } = earlier === undefined ? { name } : entryIn(earlier);
    if (earlier !== undefined && (end === undefined || requireWhen(end, zone, "until") >= (until ?? END))) continue;
    items.delete(earlier ?? "");
    items.add(itemOf({ ...entry, until: until === undefined ? undefined : formatWhen(until, zone, "until") }));
  }
  listOf(right).set([...items].filter((item) => foldName(item) !== "nobody"));
  return isCopy;
}

/** Where the ACL lies in a page, a folder's file or the settings. */
export function rootOf({ path }: RuleFile, { page, glob }: Pick<NamesIn, "page" | "glob">): YamlPath {
  if (glob !== undefined) return ["paths", glob];
  return page || roleOf(path) === "settings" ? ["acl"] : [];
}

/** Puts an ACL's lists in place of its name. Returns true if they are a copy of some that the settings define. */
export function writeOutNamedAcl(file: RuleFile, root: YamlPath, settings: Settings): boolean {
  const name = file.get(root);
  if (typeof name !== "string") return false;
  if (foldName(name.trim()) === "draft") file.set(root, DRAFT_ACL);
  const defined = fieldIn(settings.fields.acls, name.trim());
  if (!defined) return false;
  file.set(root, copyOf(defined.value));
  // It may be defined as the name of another.
  writeOutNamedAcl(file, root, settings);
  return true;
}

function copyOf(value: Value): NewValue {
  if (value.kind === "map") return new Map(value.fields.map((field) => [field.key, copyOf(field.value)]));
  return value.kind === "list" ? value.items.map(copyOf) : String(toPlain(value));
}
