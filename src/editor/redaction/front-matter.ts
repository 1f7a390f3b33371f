import { entryOf } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { fenced, inYaml, splitFrontMatter, unfenced } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { yamlCommentsIn } from "../../model/yaml-comments.js";
import type { Visibility } from "./visibility.js";

/** A page's front matter, as lines. `whole` and `shown` have their fences. */
export type RedactedFrontMatter = { readonly whole: string[]; readonly shown: string[]; readonly hidden: string[] };

const KEYS_FOR_READERS = ["title", "tags", "tag"];

export function redactFrontMatter(whole: string[], page: Page, visibility: Visibility): RedactedFrontMatter {
  if (visibility.rules && visibility.comments && visibility.fields) return { whole, shown: whole, hidden: [] };
  const ownKeys = new Set(page.own.map(({ key }) => key));
  const isShown = ({ key }: Field): boolean =>
    ownKeys.has(key) ? visibility.fields || KEYS_FOR_READERS.includes(foldKey(key)) : visibility.rules;
  const [shown, hidden]: [string[], string[]] = [[], []];
  for (const { field, line, comment } of yamlLines(inYaml(whole), page)) {
    const rest = line.slice(0, line.length - comment.length).trimEnd();
    if (comment !== "" && rest === "") (visibility.comments ? shown : hidden).push(comment);
    else if (!field || !isShown(field)) hidden.push(line);
    else if (comment === "" || visibility.comments) shown.push(line);
    else {
      shown.push(rest);
      hidden.push(comment);
    }
  }
  return { whole, shown: shown.length > 0 ? fenced(shown) : [], hidden };
}

/** `comment` is the YAML comment that ends the line, if one does. */
type YamlLine = { readonly field?: Field; readonly line: string; readonly comment: string };

/** Each line with its field. Keys that share a line or are indented, as in JSON, are rewritten one to a line. */
export function yamlLines(whole: readonly string[], { file }: Pick<Page, "file">): YamlLine[] {
  const { fields } = required(splitFrontMatter(whole.join("\n"), file, new Report()), "a page's front matter");
  const yaml = unfenced(whole);
  const comments = yamlCommentsIn(yaml);
  const firstLine = whole.length - yaml.length;
  const byLine = new Map(fields.map((field) => [field.at.line, field]));
  const hasKeyPerLine =
    !yaml.some((line) => line.startsWith("{")) && fields.every(({ at }) => /^[^\s?]/.test(entryOf(whole, at.line - 1)));
  if (!hasKeyPerLine) {
    const rewritten = fields.map((field) => ({
      field,
      line: `${JSON.stringify(field.key)}: ${JSON.stringify(toPlain(field.value))}`,
      comment: "",
    }));
    return [...rewritten, ...Array.from(comments.values(), (comment) => ({ line: comment, comment }))];
  }
  let field: Field | undefined;
  return yaml.map((line, index) => {
    field = byLine.get(firstLine + index) ?? field;
    return { field, line, comment: comments.get(index) ?? "" };
  });
}
