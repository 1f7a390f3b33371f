import { type BodySyntax, stripComments } from "../../markdown/comments.js";
import { linesOf } from "../../markdown/lines.js";
import type { Page } from "../../model/page.js";
import { textsIn } from "../../model/properties.js";
import { foldKey, type Value } from "../../model/yaml.js";

/** The marks of a section, or half of a comment. */
const MARKS = /:::|\[!only|<!--|-->|%%|\{%/i;

/** A key of the page's front matter, by its dotted path. Its rules are not among its `own` keys. */
export function valueOfPage(page: Page, path: string): string | undefined {
  const top: Value = { kind: "map", fields: page.own, at: { file: page.file, line: 1 } };
  const value = path
    .split(".")
    .reduce<Value | undefined>(
      (outer, step) =>
        outer?.kind === "map" ? outer.fields.find(({ key }) => foldKey(key) === foldKey(step))?.value : undefined,
      top,
    );
  if (!value || value.kind === "map") return path === "title" ? page.title : undefined;
  return textsIn(value)
    .map(({ text }) => text)
    .join(", ");
}

/** On one line. Undefined for a value that its author may believe hides something, since here it could not. */
export function asInsertedValue(value: string, syntax: BodySyntax): string | undefined {
  const text = value
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" ");
  return MARKS.test(text) || stripComments(linesOf(text, 1), syntax).comments.length > 0 ? undefined : text;
}
