import { withinEdits } from "../../base/suggest.js";
import { TOPIC_SETTINGS, WEB_SETTINGS } from "./compile.js";

export const WEB_KEYS = [...WEB_SETTINGS, "FINALPREFERENCES"] as const;
export const ROOT_SETTINGS = ["ALLOWROOTCHANGE", "DENYROOTCHANGE"] as const;
export const ACCESS_SETTINGS: readonly string[] = [...TOPIC_SETTINGS, ...WEB_KEYS, ...ROOT_SETTINGS, "GROUP"];

const SET_LINE = /^(?:\t| {3})+\*\s+Set\s+(\w+)\s*=(.*)$/s;
const CONTINUATION = /^\s+[^\s*]/;

/** Any indent or bullet, `Local` for `Set`, a colon or nothing for `=`, no `Set` at all, or a META line. */
const LOOSE_LINES = [
  /^[\s\p{Cf}>*+-]*(?:<!--[\s*+-]*)?(?:Set|Local)\s+([\w-]+)\s*[=:]/iu,
  /^[\s*+-]*(?:\w+\s+)?((?:ALLOW|DENY)(?:TOPIC|WEB|ROOT)\w+)\s*[=:]/,
  /^\s*\*\s*Set\s+((?:ALLOW|DENY)[A-Z]+)/,
  /^%META:PREFERENCE\{.*?\bname="(\w+)"/,
];

/** `index` counts lines of the body from 0. `values` is the rest of that line, and each line that continues it. */
export type SetLine = { readonly name: string; readonly index: number; readonly values: readonly string[] };

export function setLines(body: string): SetLine[] {
  const found: SetLine[] = [];
  let open: string[] | null = null;
  for (const [index, line] of body.split("\n").entries()) {
    const [, name, value = ""] = SET_LINE.exec(line) ?? [];
    if (name !== undefined) {
      const values = [value];
      found.push({ name, index, values });
      open = name === "GROUP" ? null : values;
    } else if (open && CONTINUATION.test(line)) open.push(line);
    else open = null;
  }
  return found;
}

/** The lines that are not Set lines, but look as if they were meant to be. */
export function nearSetLines(body: string): { name: string; index: number }[] {
  return body.split("\n").flatMap((whole, index) => {
    const line = whole.slice(0, 500);
    const name = LOOSE_LINES.map((pattern) => pattern.exec(line)?.[1]).find((found) => found);
    return name === undefined || SET_LINE.test(whole) ? [] : [{ name, index }];
  });
}

/** A near miss of `GROUP` is a common word, and counts only in a group's topic. */
export function resemblesAccessSetting(name: string, inGroupTopic = false): boolean {
  const upper = name.toUpperCase();
  if (name === "GROUP" || /^(ALLOW|DENY)/.test(name) || /^(ALLOW|DENY)[_-]?(TOPIC|WEB|ROOT)/.test(upper)) return true;
  return ACCESS_SETTINGS.some((known) =>
    known === "GROUP" ? inGroupTopic && withinEdits(upper, known, 1) : withinEdits(upper, known, 2),
  );
}
