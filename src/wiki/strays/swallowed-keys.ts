// Lines of front matter that look like keys, but that YAML reads as part of a text or as a comment.

import { quote } from "../../base/diagnostic.js";
import type { Page } from "../../model/page.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { fieldOfLine, isRuleLine } from "./key-lines.js";
import { strayOfKey } from "./keys.js";
import type { Stray, StrayContext } from "./stray.js";

export function swallowedKeys(page: Page, context: StrayContext): Stray[] {
  const inTexts = page.own.flatMap((field) =>
    context.ownKeys.has(foldKey(field.key)) ? [] : keysInText(field, context),
  );
  return page.acl || page.draft ? inTexts : [...inTexts, ...keysInComments(page, context)];
}

/** The keys that were indented too far, and so continue the text above them. */
export function keysInText(top: Field, context: StrayContext, value = top.value): Stray[] {
  if (value.kind === "list") return value.items.flatMap((item) => keysInText(top, context, item));
  if (value.kind === "map") return value.fields.flatMap((field) => keysInText(top, context, field.value));
  if (value.kind === "empty") return [];
  return (value.laterLines ?? []).flatMap((line, index): Stray[] => {
    const field = fieldOfLine(line, { file: value.at.file, line: value.at.line + index + 1 });
    if (!field || (field.key !== field.key.toLowerCase() && field.key !== "ACL")) return [];
    const meaning = isRuleLine(field) ? { kind: "near-miss" as const } : strayOfKey(field, context);
    if (!meaning || meaning.kind === "hint") return [];
    const cause = `${quote(field.key)} has no effect here, since it is part of the text of ${quote(top.key)}`;
    const kind = isRuleLine(field) ? "near-miss" : "doubt";
    return [{ kind, at: field.at, code: "near-miss-key", cause, fix: "start it at the left margin" }];
  });
}

/** To comment a rule out is a way to lift it, so only `strict` objects. `#acl` is how MoinMoin writes a rule. */
function keysInComments({ commentLines }: Page, { strict, dialect }: StrayContext): Stray[] {
  return commentLines.flatMap(({ text, at }): Stray[] => {
    const field = fieldOfLine(text, at);
    if (!(/^#acl\s+\S+:/.test(text) || (strict && field && isRuleLine(field)))) return [];
    const fix = `remove the line, or write the rule with no \`#\`, as in ${dialect.example([])}`;
    return [{ kind: "restriction", at, code: "near-miss-key", cause: "the `#` makes this rule a comment", fix }];
  });
}
