// Files that hold rules and are not read, where the scan cannot tell that by their names alone. One that cannot be read
// passes, since the editor fetches no attachment.

import { isRight } from "../../acl/rights.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, foldPath, inFolder, TOP } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { originalOf } from "../../model/copies.js";
import { ACL_FILE, RULE_ROLES } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { foldKey, parseYaml, type Value } from "../../model/yaml.js";
import type { WikiOutline } from "../wiki.js";
import { IGNORE_IT, type Stray } from "./stray.js";
import { wordsIn } from "./words.js";

const MAX_ACL_BYTES = 4096;
const YAML = /\.ya?ml$/i;
const CODE = "near-miss-file";

export function unreadRuleFiles({ source, listing, settings }: WikiOutline): Stray[] {
  const ruleFiles = new Set(RULE_ROLES.flatMap((role) => listing[role]).map(foldPath));
  const ruledFolders = new Set(listing.acl.map((file) => foldPath(folderOf(file))));

  const strayOf = (file: FilePath): Stray | null => {
    const original = originalOf(file)?.path;
    if (original && ruleFiles.has(foldPath(original))) return divergedCopy(source, file, original);
    const held = rulesIn(source, file);
    if (held === "acl" && !ruledFolders.has(foldPath(folderOf(file)))) {
      const kind = isNamedAcl(file) || baseName(file).startsWith("_") ? "near-miss" : "doubt";
      const fix = `did you mean ${quote(inFolder(folderOf(file), ACL_FILE))}? If it holds no rules, ${IGNORE_IT}`;
      return { kind, at: startOf(file), code: CODE, cause: "this looks like a rule file, but is not read as one", fix };
    }
    if (held !== "settings" || folderOf(file) !== TOP || listing.settings.length > 0) return null;
    const cause = "this looks like the wiki's settings, but is not read";
    return { kind: "near-miss", at: startOf(file), code: CODE, cause, fix: `name it gatefold.yml, or ${IGNORE_IT}` };
  };
  return [...listing.attachment, ...listing.private].flatMap(
    (file) => strayOf(file) ?? (settings.strict && unlisted(file)) ?? [],
  );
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

function isNamedAcl(file: FilePath): boolean {
  const name = baseName(file);
  return name.includes("_acl") || wordsIn(name).some((word) => word.length > 2 && withinEdits(word, "acl", 1));
}

function rulesIn(source: Source, file: FilePath): "acl" | "settings" | null {
  const isNamed = isNamedAcl(file);
  if (!isNamed && !YAML.test(file) && !/^_|gatefold/i.test(baseName(file))) return null;
  const text = readText(source, file, MAX_ACL_BYTES, new Report());
  const value = text === null ? null : parseYaml(text, startOf(file), new Report());
  if (!value) return null;
  if (value.kind !== "map") return isNamed && /\.ya?ml|_acl/i.test(file) && isListOfNames(value) ? "acl" : null;
  const keys = value.fields.map(({ key }) => foldKey(key));
  const isAcl = keys.every((key) => isRight(key) || key === "deny" || (isNamed && key === "acl"));
  if (isAcl && (isNamed || keys.includes("read") || keys.includes("deny"))) return "acl";
  return keys.includes("acl") || keys.includes("strict") ? "settings" : null;
}

function isListOfNames(value: Value): boolean {
  const items = value.kind === "list" ? value.items : [value];
  return items.every(
    (item) => item.kind === "empty" || (item.kind === "text" && /^\p{L}[\p{L}\d _-]*$/u.test(item.text)),
  );
}
