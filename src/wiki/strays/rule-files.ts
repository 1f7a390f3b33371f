// Files that hold rules and are not read, where the scan cannot tell that by their names alone. One that cannot be read
// passes, since the editor fetches no attachment.

import { isRight } from "../../acl/rights.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, foldPath, inFolder, TOP } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { originalOf } from "../../model/copies.js";
import { ACL_FILE, RULE_ROLES } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { isRestriction } from "../../model/page.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { foldKey, toPlain, type Value } from "../../model/yaml.js";
import type { WikiOutline } from "../wiki.js";
import { exclusionsIn, smallYamlIn } from "./exclusions.js";
import type { People } from "./people.js";
import type { Places } from "./places.js";
import { IGNORE_IT, type Stray } from "./stray.js";
import { isAboutAccess, wordsIn } from "./words.js";

const YAML = /\.ya?ml$/i;
const CODE = "near-miss-file";

export function unreadRuleFiles(wiki: WikiOutline, places: Places, people: People): Stray[] {
  const { source, listing, settings } = wiki;
  const ruleFiles = new Set(RULE_ROLES.flatMap((role) => listing[role]).map(foldPath));

  const strayOf = (file: FilePath): Stray | null => {
    const original = originalOf(file)?.path;
    if (original && ruleFiles.has(foldPath(original))) return divergedCopy(source, file, original);
    const [at, folder] = [startOf(file), folderOf(file)];
    const held = rulesIn(source, file, people);
    if (held === "settings" && folder === TOP && listing.settings.length === 0) {
      const cause = "this looks like the wiki's settings, but is not read";
      return { kind: "near-miss", at, code: CODE, cause, fix: `name it gatefold.yml, or ${IGNORE_IT}` };
    }
    if (held !== "acl" && held !== "settings")
      return flagInCategory(source, file) ?? exclusionsIn(source, file, places);
    // Beside a rule that works, it is most likely an example or an older attempt.
    if (held === "acl" && places.hasRule(foldPath(folder))) return null;
    const isPlain = held === "settings" || isNamedAsRules(file) || baseName(file).startsWith("_");
    const fix = `write a folder's rule in ${wiki.paths.inRepository(inFolder(folder, ACL_FILE))}, and a file's under \`paths\`; if it holds no rules, ${IGNORE_IT}`;
    return {
      kind: isPlain ? "near-miss" : "doubt",
      at,
      code: CODE,
      cause: "this looks like a rule file, but is not read as one",
      fix,
    };
  };
  return [...listing.attachment, ...listing.private].flatMap(
    (file) => strayOf(file) ?? (settings.strict && !wiki.writtenFor?.exclusionOf(file) ? unlisted(file) : null) ?? [],
  );
}

/** Docusaurus's file only describes a folder of the menu. */
function flagInCategory(source: Source, file: FilePath): Stray | null {
  const value = baseName(file).startsWith("_category_.") ? smallYamlIn(source, file) : null;
  const field = value?.kind === "map" ? value.fields.find(isRestriction) : undefined;
  if (!field) return null;
  const cause = `${quote(field.key)} has no effect in this file`;
  return { kind: "near-miss", at: field.at, code: "near-miss-key", cause, fix: "give the folder an _acl.yml" };
}

function unlisted(file: FilePath): Stray | null {
  if (!baseName(file).startsWith("_") || !YAML.test(file)) return null;
  const fix = `did you mean _acl.yml? If it holds no rules, ${IGNORE_IT}`;
  return { kind: "unlisted", at: startOf(file), code: "unlisted-file", cause: "Gatefold does not read this file", fix };
}

/** A backup is the older of the two. A copy that a sync tool or a download made may be the newer. */
function divergedCopy(source: Source, copy: FilePath, original: FilePath): Stray | null {
  if (!YAML.test(copy) || /^\.|\b(old|bak|backup|orig)/i.test(baseName(copy))) return null;
  const [one, other] = [copy, original].map((file) => readText(source, file, LIMITS.settingsBytes, new Report()));
  if (one === null || one === other) return null;
  const cause = `this copy of ${quote(original)} is not read, and may hold newer rules`;
  return { kind: "near-miss", at: startOf(copy), code: CODE, cause, fix: "merge the two, and delete the copy" };
}

function isNamedAsRules(file: FilePath): boolean {
  const name = baseName(file);
  return (
    name.includes("_acl") ||
    wordsIn(name).some((word) => isAboutAccess(word) || (word.length > 2 && withinEdits(word, "acl", 1)))
  );
}

/** `acl` for a file that is an ACL, and `settings` for one that holds one under the key `acl`. */
function rulesIn(source: Source, file: FilePath, people: People): "acl" | "settings" | null {
  const name = baseName(file);
  if (!/\.(ya?ml|json)$|^_|acl|gatefold/i.test(name)) return null;
  const value = smallYamlIn(source, file);
  if (!value) return null;
  if (value.kind !== "map") return /_acl|acl.*\.ya?ml/i.test(name) && isListOfNames(value) ? "acl" : null;
  const keys = value.fields.map(({ key }) => foldKey(key));
  const isAcl = keys.every((key) => isRight(key) || key === "deny");
  if (isAcl && (name.includes("_acl") || keys.includes("read") || keys.includes("deny"))) return "acl";
  const acl = value.fields[keys.indexOf("acl")];
  const namesPeople =
    acl && wordsIn(JSON.stringify(toPlain(acl.value))).some((word) => word !== "owner" && people.isPrincipal(word));
  return namesPeople || (acl && keys.includes("strict")) ? "settings" : null;
}

function isListOfNames(value: Value): boolean {
  const items = value.kind === "list" ? value.items : [value];
  return items.every(
    (item) => item.kind === "empty" || (item.kind === "text" && /^\p{L}[\p{L}\d _-]*$/u.test(item.text)),
  );
}
