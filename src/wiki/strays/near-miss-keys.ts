// Keys that are near Gatefold's own, or that are known to restrict a page in another tool whatever their value.

import { isRight } from "../../acl/rights.js";
import { quote } from "../../base/diagnostic.js";
import { withinEdits } from "../../base/suggest.js";
import { readWhen } from "../../base/when.js";
import { booleanOf } from "../../model/fields.js";
import { DRAFT_FLAGS } from "../../model/page.js";
import { foldKey, type Value } from "../../model/yaml.js";
import type { StrayContext } from "./stray.js";

export const DENY_EXAMPLE = "`acl: {deny: {read: [a-name]}}`";

const WORDS_FOR_ACL = ["access", "visibility", "permissions", "permission", "readers", "access-control"];
const KEYS_INSIDE_ACL = ["read", "write", "deny"];
/** Keys with which other publishing tools restrict a page. */
const FOREIGN_KEYS = ["password", "groups", "roles", "viewers", "rbac", "allowed-users", "allowed-groups"];

/** Flags of other publishing tools, and the value of each that restricts a page. */
const FOREIGN_FLAGS: ReadonlyMap<string, boolean> = new Map([
  ...["dg-publish", "public", "share", "visible"].map((key): [string, boolean] => [key, false]),
  ...["unlisted", "hidden", "secret", "confidential", "restricted", "protected", "internal", "unpublished"].map(
    (key): [string, boolean] => [key, true],
  ),
]);

/** Keys that hide a page under `written_for`, if the tool has them. */
const TOOL_KEYS = ["headless", "expiryDate", "publishDate", "unpublishDate", "pubdate"];

/** These hold a page back until its `date`. */
const DATED_TOOLS: readonly StrayContext["generator"][] = ["hugo", "jekyll"];

/** What to write instead, if a key that Gatefold does not read looks like a restriction. `key` is folded. */
export function adviceForNearMiss(key: string, value: Value, context: StrayContext): string | null {
  const dashed = key.replace(/[\s_]+/g, "-");
  const words = key.split(/[^\p{L}]+/u);
  const names = namesIn(value);
  const known = names.length > 0 && names.every((name) => context.people.isPrincipal(name));
  const example = context.dialect.example(known ? names : []);
  const flagValue = booleanOf(value);

  const resembles = (word: string): boolean => withinEdits(dashed, word, word.length > 6 ? 2 : 1);
  if (withinEdits(key, "acl", 1) || words.includes("acl") || WORDS_FOR_ACL.some((word) => isNear(dashed, word))) {
    return `did you mean "acl"? Write ${example}.`;
  }
  if (/^(allow|deny)(topic|web|root)/.test(key)) return `write ${example} instead.`;
  if (key === "deny" && context.dialect.name === "native") return `it belongs under "acl", as in ${DENY_EXAMPLE}.`;
  if (KEYS_INSIDE_ACL.includes(key) || ((isRight(key) || ["allow", "only", "users"].includes(key)) && known)) {
    return `it belongs under "acl", as in ${example}.`;
  }
  if (FOREIGN_KEYS.includes(dashed)) return `write ${example} instead.`;
  if (FOREIGN_FLAGS.has(dashed) && flagValue === FOREIGN_FLAGS.get(dashed)) {
    return `write ${context.dialect.draftExample} or ${example}.`;
  }
  if (key !== "owners" && withinEdits(key, "owner", 1) && known) return 'did you mean "owner"?';
  if (key === "owners" && known) return 'did you mean "owner"? A page has one.';
  const ofTool = TOOL_KEYS.find((word) => context.toolKeys?.has(foldKey(word)) && withinEdits(key, foldKey(word), 1));
  if (ofTool) return `did you mean ${quote(ofTool)}?`;
  if (DATED_TOOLS.includes(context.generator) && withinEdits(key, "date", 1) && key !== "date" && isToCome(value))
    return 'did you mean "date"?';
  if (context.toolKeys?.has("if") && value.kind === "text" && /\bvisitor\.claims\b/.test(value.text))
    return `write ${example} instead.`;
  if (context.toolKeys?.has("build") && value.kind === "map" && resembles("build")) return 'did you mean "build"?';

  // `publisher: Penguin` is no flag, so a near miss counts only with the value that would hide the page.
  const flag = [...DRAFT_FLAGS].find(
    ([word, hides]) => flagValue === hides && (resembles(word) || key.replace(/^is[-_]?/, "") === word),
  );
  return flag ? `did you mean ${quote(flag[0])}?` : null;
}

/** Allows one typo, except in `readers`, since authors use `reader` as a key of their own. */
function isNear(key: string, word: string): boolean {
  return word === "readers" ? key === word : withinEdits(key, word, 1);
}

function isToCome(value: Value): boolean {
  const moment = value.kind === "text" && readWhen(value.text, "UTC");
  return typeof moment === "number" && moment > Date.now();
}

function namesIn(value: Value): string[] {
  if (value.kind === "list") return value.items.flatMap(namesIn);
  return value.kind === "text"
    ? value.text
        .trim()
        .split(/[,\n]/)
        .map((name) => name.trim())
    : [];
}
