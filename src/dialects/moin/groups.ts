import { withTimeLimit } from "#time-limit";
import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { textOf } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import type { WikiGroup } from "../../model/people.js";
import type { Field } from "../../model/yaml.js";
import type { EngineInput } from "../common/engine.js";
import type { ExactNames } from "../common/engine-names.js";
import { GroupEntries } from "../common/group-entries.js";
import { placeInBody } from "../common/lines.js";

const MAX_MATCHING_MS = 5000;

/** Only an item with this bullet is a member. */
export const MEMBER_BULLET = " * ";

/** Which of the names `page_group_regex` matches as a whole. */
export function matchGroupNames<Name extends string>(
  field: Field | undefined,
  names: readonly Name[],
  report: Report,
): Set<Name> {
  const text = textOf(field, report);
  if (!field || text === undefined) return new Set(names.filter((name) => /^\S+Group$/.test(name)));
  let compiles = false;
  try {
    // Compiled alone first, so that a stray bracket cannot pair with those around it.
    const whole = new RegExp(`^(?:${new RegExp(text.replaceAll("(?P<", "(?<")).source})$`);
    compiles = true;
    // Nested repeats can take for ever.
    return new Set(withTimeLimit(MAX_MATCHING_MS, () => names.filter((name) => whole.test(name))));
  } catch {
    const cause = `${quote(text)} ${compiles ? "takes too long to match" : "is not a regular expression"}`;
    report.error(field.at, "bad-regex", cause, "write it like `page_group_regex: '\\S+Group'`, with no nested repeats");
    return new Set();
  }
}

export function readGroupPage(page: Page, names: ExactNames, { settings, report, malformed }: EngineInput): WikiGroup {
  const entries = new GroupEntries(settings.timezone, report);
  const members = page.body.split("\n").flatMap((line, index) => {
    const { bullet, text } = bulletIn(line);
    if (text === "") return [];
    const at = placeInBody(page, index);
    if (bullet.startsWith(MEMBER_BULLET)) return entries.inText({ text, at }, (word) => names.resolve(word));
    const isUnindented = /^[*+-] /.test(bullet) && /[^\s*+-]/.test(text);
    if (isUnindented || names.has(text)) {
      const fix = `to make a member, write ${quote(` * ${text}`)}, with one space before the star`;
      malformed(at, "misplaced-rule", "this bullet is plain text, and adds nobody to the group", fix);
    }
    return [];
  });
  return { name: page.name, at: startOf(page.file), members, except: [], owners: [], timedEntries: entries.timed };
}

/** Both are empty for a line that is no list item. A link counts as its target. */
export function bulletIn(line: string): { bullet: string; text: string } {
  const [, bullet = "", item = ""] = /^( ?[*+-] *)(.*)$/s.exec(line) ?? [];
  return { bullet, text: item.trimEnd().replace(/^\[\[(.*)\]\]$/s, "$1") };
}
