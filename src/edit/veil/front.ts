import type { Page } from "../../wiki/page.js";
import { type Field, foldKey, toPlain } from "../../wiki/yaml.js";
import type { Sight } from "./sight.js";

/** A page's front matter, as lines. `whole` and `shown` have their fences. */
export type Front = { readonly whole: string[]; readonly shown: string[]; readonly hidden: string[] };

const READERS_KEYS = ["title", "tags", "tag"];

export function frontOf(whole: string[], fields: readonly Field[], page: Page, sight: Sight): Front {
  if (sight.rules && sight.notes && sight.fields) return { whole, shown: whole, hidden: [] };
  const ownKeys = new Set(page.own.map(({ key }) => key));
  const isShown = ({ key }: Field): boolean =>
    ownKeys.has(key) ? sight.fields || READERS_KEYS.includes(foldKey(key)) : sight.rules;
  const [shown, hidden]: [string[], string[]] = [[], []];
  for (const { field, line } of yamlLines(whole, fields)) {
    const isSeen = line.startsWith("#") ? sight.notes : field && isShown(field);
    (isSeen ? shown : hidden).push(line);
  }
  return { whole, shown: shown.length > 0 ? fenced(shown) : [], hidden };
}

export function fenced(yaml: readonly string[]): string[] {
  return ["---", ...yaml, "---"];
}

export function unfenced(front: readonly string[]): string[] {
  return front.slice(front.findIndex((line) => line.includes("---")) + 1, -1);
}

/** Where keys share a line or are indented, as in JSON, each is written out anew. */
function yamlLines(whole: readonly string[], fields: readonly Field[]): { field?: Field; line: string }[] {
  const yaml = unfenced(whole);
  const firstLine = whole.length - yaml.length;
  const byLine = new Map(fields.map((field) => [field.at.line, field]));
  const isPlain =
    !yaml.some((line) => line.startsWith("{")) && fields.every(({ at }) => /^[^\s?]/.test(whole[at.line - 1] ?? ""));
  if (!isPlain) {
    return fields.map((field) => ({
      field,
      line: `${JSON.stringify(field.key)}: ${JSON.stringify(toPlain(field.value))}`,
    }));
  }
  let field: Field | undefined;
  return yaml.map((line, index) => {
    field = byLine.get(firstLine + index) ?? field;
    return { field, line };
  });
}
