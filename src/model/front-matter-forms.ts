// The forms of front matter that are not YAML between fences: Hugo's TOML and JSON, MkDocs's `Key: value` lines, and
// VitePress's home page that is never closed.

import type { Place, Report } from "../base/diagnostic.js";
import type { GeneratorName } from "../base/generator-names.js";
import { parseToml, tomlCommentsIn } from "./toml.js";
import { type Field, foldKey, parseYaml, type Value } from "./yaml.js";
import { scalar } from "./yaml-splice.js";

export type FrontMatterForm = {
  readonly generator: GeneratorName;
  /** Matches the start of a page that has this form. */
  readonly opening: RegExp;
  /** How many characters it takes up, to the end of a line, or why that cannot be told. */
  lengthIn(text: string): number | { readonly cause: string; readonly fix: string };
  parse(head: string, start: Place, report: Report): Value | null;
  commentsIn(head: string): string[];
};

const TOML_FENCE = /^[ \t]*\+\+\+[ \t]*$/gm;

const toml: FrontMatterForm = {
  generator: "hugo",
  opening: /^\s*\+\+\+/,
  lengthIn(text) {
    const [opening, closing] = text.matchAll(TOML_FENCE);
    if (opening && closing && text.slice(0, opening.index).trim() === "") return closing.index + closing[0].length + 1;
    return {
      cause: "the front matter does not lie between two `+++` lines",
      fix: "write `+++` alone above and below it",
    };
  },
  parse: (head, start, report) => parseToml(head.replace(TOML_FENCE, ""), start, report),
  commentsIn: (head) => tomlCommentsIn(head.replace(TOML_FENCE, "")),
};

const json: FrontMatterForm = {
  generator: "hugo",
  opening: /^\s*\{(?!\{)/,
  lengthIn(text) {
    let depth = 0;
    for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|[{}]/g)) {
      depth += token === "{" ? 1 : token === "}" ? -1 : 0;
      if (depth > 0) continue;
      const rest = /^[ \t]*(?:\n|$)/.exec(text.slice(index + 1));
      if (rest) return index + 1 + rest[0].length;
      return { cause: "text follows the `}` that closes the front matter", fix: "start the page on a new line" };
    }
    return { cause: "the front matter is never closed", fix: "end it with `}`, or put a heading above this text" };
  },
  parse(head, start, report) {
    // Our own reading refuses a repeated key, and the other marks what is bare.
    return parseYaml(head, start, report) && parseYaml(head, start, report, "other-tool");
  },
  commentsIn: () => [],
};

const org: FrontMatterForm = {
  generator: "hugo",
  opening: /^\s*#\+/,
  lengthIn: () => ({
    cause: "the front matter is in Org mode, which Gatefold does not read",
    fix: "write it as `key: value` lines between two `---` lines",
  }),
  parse: () => null,
  commentsIn: () => [],
};

const KEY_LINE = /^ {0,3}([\w-]+):(.*)/;

const keyLines: FrontMatterForm = {
  generator: "mkdocs",
  opening: KEY_LINE,
  lengthIn(text) {
    const lines = text.split("\n");
    const end = lines.findIndex((line) => line.trim() === "" || !(KEY_LINE.test(line) || /^( {4}|\t)/.test(line)));
    const blanks = lines[end]?.trim() === "" ? 1 : 0;
    return end < 0 ? text.length : lines.slice(0, end + blanks).join("\n").length + 1;
  },
  parse(head, { file, line }, report) {
    const entries: { key: string; at: Place; lines: string[] }[] = [];
    for (const [index, text] of head.trimEnd().split("\n").entries()) {
      const [, key, rest = ""] = KEY_LINE.exec(text) ?? [];
      const last = entries.at(-1);
      const isBelowAcl = last && isAcl(last.key) && /^\s/.test(text);
      if (key && !isBelowAcl) entries.push({ key, at: { file, line: line + index }, lines: [rest] });
      else last?.lines.push(text);
    }
    const fields: Field[] = [];
    for (const { key, at, lines } of entries) {
      const text = lines
        .map((each) => each.trim())
        .join(" ")
        .trim();
      const plain: Value = text === "" ? { kind: "empty", at } : { kind: "text", at, text, laterLines: lines.slice(1) };
      const value = isAcl(key) ? parseYaml(lines.join("\n"), at, report) : plain;
      if (!value) return null;
      fields.push({ key, at, value });
    }
    return { kind: "map", at: { file, line }, fields };
  },
  commentsIn: () => [],
};

/** To MkDocs every value is text, but an ACL has parts, so it is read as YAML. */
function isAcl(key: string): boolean {
  return foldKey(key) === "acl";
}

/** VitePress needs no closing fence, which a home page with no body often lacks. All of the file must then be YAML. */
export const unclosedHome: FrontMatterForm = {
  generator: "vitepress",
  opening: /^---[ \t]*(?=\n)(?!.*\n *---)(?=.*\nlayout: home *(?:\n|$))/s,
  lengthIn: (text) => text.length,
  parse: (head, start, report) => parseYaml(head.slice("---".length), start, report),
  commentsIn: (head) => head.split("\n").filter((line) => line.startsWith("#")),
};

export const FRONT_MATTER_FORMS: readonly FrontMatterForm[] = [toml, json, org, keyLines, unclosedHome];

/** Lines of YAML that mean the same, to us and to the other tool. Each field starts a line at the left margin. */
export function yamlLinesFor(fields: readonly Field[]): string[] {
  return fields.flatMap(({ key, value }) =>
    value.kind === "map" && value.fields.length > 0
      ? [`${scalar(key)}:`, ...yamlLinesFor(value.fields).map((line) => `  ${line}`)]
      : [`${scalar(key)}: ${flowOf(value)}`],
  );
}

function flowOf(value: Value): string {
  switch (value.kind) {
    case "empty":
      return "null";
    case "text":
      return value.bare && /^[\w.:+ -]*\w$/.test(value.text) ? value.text : JSON.stringify(value.text);
    case "list":
      return `[${value.items.map(flowOf).join(", ")}]`;
    case "map":
      return `{${value.fields.map((field) => `${scalar(field.key)}: ${flowOf(field.value)}`).join(", ")}}`;
  }
}
