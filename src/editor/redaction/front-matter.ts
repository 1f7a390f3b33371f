import { CST, Lexer } from "yaml";
import type { Page } from "../../model/page.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { joinLines } from "../text-lines.js";
import type { Visibility } from "./visibility.js";

/** A page's front matter, as lines. `whole` and `shown` have their fences. */
export type Front = { readonly whole: string[]; readonly shown: string[]; readonly hidden: string[] };

const READERS_KEYS = ["title", "tags", "tag"];

export function frontOf(whole: string[], fields: readonly Field[], page: Page, visibility: Visibility): Front {
  if (visibility.rules && visibility.notes && visibility.fields) return { whole, shown: whole, hidden: [] };
  const ownKeys = new Set(page.own.map(({ key }) => key));
  const isShown = ({ key }: Field): boolean =>
    ownKeys.has(key) ? visibility.fields || READERS_KEYS.includes(foldKey(key)) : visibility.rules;
  const [shown, hidden]: [string[], string[]] = [[], []];
  for (const { field, line, note } of yamlLines(whole, fields)) {
    const rest = line.slice(0, line.length - note.length).trimEnd();
    if (note !== "" && rest === "") (visibility.notes ? shown : hidden).push(note);
    else if (!field || !isShown(field)) hidden.push(line);
    else if (note === "" || visibility.notes) shown.push(line);
    else {
      shown.push(rest);
      hidden.push(note);
    }
  }
  return { whole, shown: shown.length > 0 ? fenced(shown) : [], hidden };
}

export function fenced(yaml: readonly string[]): string[] {
  return ["---", ...yaml, "---"];
}

export function unfenced(front: readonly string[]): string[] {
  return front.slice(front.findIndex((line) => line.includes("---")) + 1, -1);
}

/** `note` is the YAML comment that ends the line, if one does. */
type YamlLine = { readonly field?: Field; readonly line: string; readonly note: string };

/** By the index of their line. Only the lexer can tell a comment from a `#` in a value. */
function notesIn(yaml: readonly string[]): Map<number, string> {
  const notes = new Map<number, string>();
  let [index, previous] = [0, ""];
  for (const token of new Lexer().lex(joinLines(yaml))) {
    if (token.startsWith("#") && previous !== CST.SCALAR) notes.set(index, token);
    index += token.split("\n").length - 1;
    previous = token;
  }
  return notes;
}

/** Where keys share a line or are indented, as in JSON, each is written out anew. */
function yamlLines(whole: readonly string[], fields: readonly Field[]): YamlLine[] {
  const yaml = unfenced(whole);
  const notes = notesIn(yaml);
  const firstLine = whole.length - yaml.length;
  const byLine = new Map(fields.map((field) => [field.at.line, field]));
  const isPlain =
    !yaml.some((line) => line.startsWith("{")) && fields.every(({ at }) => /^[^\s?]/.test(whole[at.line - 1] ?? ""));
  if (!isPlain) {
    const rewritten = fields.map((field) => ({
      field,
      line: `${JSON.stringify(field.key)}: ${JSON.stringify(toPlain(field.value))}`,
      note: "",
    }));
    return [...rewritten, ...Array.from(notes.values(), (note) => ({ line: note, note }))];
  }
  let field: Field | undefined;
  return yaml.map((line, index) => {
    field = byLine.get(firstLine + index) ?? field;
    return { field, line, note: notes.get(index) ?? "" };
  });
}
