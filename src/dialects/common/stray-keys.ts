import { isRight } from "../../acl/rights.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { withinEdits } from "../../base/suggest.js";
import { booleanOf } from "../../model/fields.js";
import { DRAFT_FLAGS, makesDraft } from "../../model/page.js";
import type { StrayContext } from "../../model/rules.js";
import { type Field, foldKey, type Value } from "../../model/yaml.js";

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

/** Reports each of a page's own front matter keys that looks like a restriction. */
export function checkOwnKeys(fields: readonly Field[], context: StrayContext, report: Report): void {
  for (const field of fields) {
    const key = foldKey(field.key);
    const advice = context.ownKeys.has(key) ? null : adviceForStrayKey(key, field.value, context);
    if (advice !== null) {
      const fix = `${advice} If the key is your own, add it to \`own_keys\` in gatefold.yml`;
      report.error(field.at, "near-miss-key", `${quote(field.key)} looks like a restriction, but is not one`, fix);
    } else if (!context.ownKeys.has(key)) checkNested(field, field.value, report);
  }
}

function checkNested(top: Field, value: Value, report: Report): void {
  const misplaced = (at: Field["at"], key: string): void => {
    const cause = `${quote(key)} has no effect under ${quote(top.key)}`;
    report.error(at, "near-miss-key", cause, "start it at the left margin of the front matter");
  };
  if (value.kind === "text" && /\n\s*acl:(\s|$)/i.test(value.text)) misplaced(value.at, "acl");
  if (value.kind === "list") for (const item of value.items) checkNested(top, item, report);
  if (value.kind !== "map") return;
  for (const field of value.fields) {
    const key = foldKey(field.key);
    if (key === "acl" || makesDraft(key, field.value)) misplaced(field.at, field.key);
    else checkNested(top, field.value, report);
  }
}

/** What to write instead, if a key that Gatefold does not read looks like a restriction. `key` is folded. */
export function adviceForStrayKey(key: string, value: Value, context: StrayContext): string | null {
  const dashed = key.replace(/[\s_]+/g, "-");
  const words = key.split(/[^\p{L}]+/u);
  const names = namesIn(value);
  const known = names.length > 0 && names.every((name) => context.isPrincipal(name));
  const example = context.dialect.example(known ? names : []);
  const flagValue = booleanOf(value);

  const resembles = (word: string): boolean => withinEdits(dashed, word, word.length > 6 ? 2 : 1);
  if (withinEdits(key, "acl", 1) || words.includes("acl") || WORDS_FOR_ACL.some((word) => isNear(dashed, word))) {
    return `did you mean "acl"? Write ${example}.`;
  }
  if (/^(allow|deny)(topic|web|root)/.test(key)) return `write ${example} instead.`;
  if (KEYS_INSIDE_ACL.includes(key) || ((isRight(key) || ["allow", "only", "users"].includes(key)) && known)) {
    return `it belongs under "acl", as in ${example}.`;
  }
  if (FOREIGN_KEYS.includes(dashed)) return `write ${example} instead.`;
  if (FOREIGN_FLAGS.has(dashed) && flagValue === FOREIGN_FLAGS.get(dashed)) {
    return `write ${context.dialect.draftExample} or ${example}.`;
  }
  if (key !== "owners" && withinEdits(key, "owner", 1) && known) return 'did you mean "owner"?';
  if (key === "owners" && known) return 'did you mean "owner"? A page has one.';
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

function namesIn(value: Value): string[] {
  if (value.kind === "list") return value.items.flatMap(namesIn);
  return value.kind === "text"
    ? value.text
        .trim()
        .split(/[,\n]/)
        .map((name) => name.trim())
    : [];
}
