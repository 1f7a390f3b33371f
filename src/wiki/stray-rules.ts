import { quote, type Report, startOf } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { TOP } from "../base/paths.js";
import { placeInBody } from "../dialects/common/lines.js";
import { adviceForStrayKey } from "../dialects/common/stray-keys.js";
import { DIALECTS } from "../dialects/index.js";
import { proseLines } from "../markdown/prose.js";
import { makesDraft, type Page } from "../model/page.js";
import type { StrayContext } from "../model/rules.js";
import { foldKey, type Value } from "../model/yaml.js";

const ALL_DIALECTS = Object.values(DIALECTS);
const KEY_LINE = /^[\s{-]*(?:<!--\s*)?["']?([\p{L}][\p{L}\d_-]*)["']?\s*(?:::?|=)\s*(.*)$/u;
const FENCE_LIKE = /^\s*([-–—+;=_]{2,}\w*|[–—{]|<!--|%%)\s*$/;

/** Reports front matter and other engines' rules in a page's body. Code is exempt, unless its fence was left open. */
export function checkBody(page: Page, context: StrayContext, report: Report): void {
  const suspects = findSuspects(page, context);
  if (suspects.length === 0) return;
  // Finding the code takes a parse, which most pages never need.
  const prose = proseLines(page.body);
  for (const { index, marker, code, cause, fix } of suspects) {
    if (required(prose[index], "a line of the page").includes(marker)) {
      report.error(placeInBody(page, index), code, cause, fix);
    }
  }
}

/** An error, unless its line is code. The line is prose if `marker` is still in it once code is blanked out. */
type Suspect = { readonly marker: string; readonly code: string; readonly cause: string; readonly fix: string };

function findSuspects(page: Page, context: StrayContext): (Suspect & { index: number })[] {
  const suspects: (Suspect & { index: number })[] = [];
  // Whether the lines since the top or the last fence have all looked like front matter.
  let inBlock = true;
  page.body.split("\n").forEach((whole, index) => {
    const line = whole.slice(0, 2000);
    const found = foreignRule(line, context) ?? strayKey(line, inBlock, context);
    if (found) suspects.push({ ...found, index });
    if (FENCE_LIKE.test(line)) inBlock = true;
    else if (inBlock) inBlock = /^(\s|-\s|$)/.test(line) || KEY_LINE.test(line);
  });
  return suspects;
}

function foreignRule(line: string, { dialect }: StrayContext): Suspect | null {
  for (const other of ALL_DIALECTS) {
    // A dialect checks its own lines.
    const foreign = other !== dialect && other.ruleLinePattern?.exec(line);
    if (!foreign) continue;
    const fix = `write ${dialect.example([])} in the front matter; if the line is an example, put it in a code block`;
    const cause = `this is a rule of ${other.title}, and has no effect in a ${dialect.name} wiki`;
    return { marker: foreign[0].trim(), code: "foreign-rule", cause, fix };
  }
  return null;
}

function strayKey(line: string, inBlock: boolean, context: StrayContext): Suspect | null {
  const [, typed, rest = ""] = KEY_LINE.exec(line) ?? [];
  if (typed === undefined) return null;
  const key = foldKey(typed);
  const text = rest.replace(/-->|["',]/g, "").trim();
  const value: Value = { kind: "text", text, at: startOf(TOP) };
  const hides = makesDraft(key, value);
  // Prose may well say "ACL: access control list", or list "- Access: by badge".
  const isPlainAcl = key === "acl" && (typed === "acl" || inBlock) && /^([[{]|\S*$)|\S:(read|write)/.test(text);
  const looksLikeKey = inBlock && typed === key && !/^\s*-\s/.test(line);
  const isStray =
    isPlainAcl || (hides && (inBlock || typed === key)) || (looksLikeKey && adviceForStrayKey(key, value, context));
  if (!isStray || context.ownKeys.has(key)) return null;
  const cause = `${quote(typed)} has no effect here, outside the front matter`;
  const fix = "put it between two `---` lines at the very top of the file; if it is an example, put it in a code block";
  return { marker: typed, code: "misplaced-front-matter", cause, fix };
}
