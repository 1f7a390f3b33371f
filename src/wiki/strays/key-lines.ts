// Lines that look like a key of front matter, where none is read.

import type { Place } from "../../base/diagnostic.js";
import { makesDraft } from "../../model/page.js";
import { SCHEDULE_KEYS } from "../../model/schedule.js";
import { type Field, foldKey } from "../../model/yaml.js";

/** `key: value`, in YAML, JSON or TOML, as a field of Dataview's or Logseq's, or in a comment. */
const KEY_LINE = /^[\s{#*_[(-]*(?:<!--\s*|%%\s*)?["'“”‘’]?([\p{L}][\p{L}\d_-]*)["'“”‘’*]*\s*(?:::?|[=：])\**\s*(.*)$/u;
const MAX_LINE = 2000;

export function isKeyLine(line: string): boolean {
  return KEY_LINE.test(line.slice(0, MAX_LINE));
}

/** The value is the rest of the line as one text, without quotes or a comment. */
export function fieldOfLine(line: string, at: Place): (Field & { readonly text: string }) | null {
  const [, key, rest = ""] = KEY_LINE.exec(line.slice(0, MAX_LINE)) ?? [];
  if (key === undefined) return null;
  const text = rest.replace(/\s#\s.*|-->|%%|["'“”‘’]|[,;)]\s*$|(?<=true|false)\s*[}\]]\s*$/g, "").trim();
  return { key, at, text, value: { kind: "text", at, text } };
}

/** Whether it would restrict a page if it stood in the front matter. Prose may well say "ACL: access control list". */
export function isRuleLine({ key, text, value }: Field & { readonly text: string }): boolean {
  const folded = foldKey(key);
  if (SCHEDULE_KEYS.includes(folded)) return /^\d/.test(text);
  return folded === "acl" ? /^([[{]|\S*$)|\S:(read|write)|^\S+,/.test(text) : makesDraft(folded, value);
}
