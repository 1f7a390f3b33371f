import { type Alias, type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, visit } from "yaml";
import type { Place } from "../base/diagnostic.js";
import { quote, type Report } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { LIMITS } from "./limits.js";
import type { Source } from "./source.js";
import { readText } from "./text.js";
import { parseYamlDocument } from "./yaml-document.js";

/** YAML with a place on every value. Scalars stay as typed, so the user `007` is not the number 7. */
export type Value = { readonly at: Place } & (
  | { readonly kind: "empty" }
  | {
      readonly kind: "text";
      readonly text: string;
      /** Written after `|`: each line of the text is a line of the file, from the one below `at`. */
      readonly literal?: boolean;
      /** For a text over several lines of the file: those below `at`, as they are written. */
      readonly laterLines?: readonly string[];
      /** Another tool works the value out when it runs, as after `!ENV`. The text is then what is written. */
      readonly computed?: true;
      /** A text that a computed value may well be, as in `!ENV [NAME, fallback]`. Only for labels and addresses. */
      readonly fallback?: string;
      /** In another tool's file: written without quotes, so that it may be a number, a date or a boolean. */
      readonly bare?: true;
    }
  | { readonly kind: "list"; readonly items: readonly Value[] }
  | { readonly kind: "map"; readonly fields: readonly Field[] }
);

export type Field = {
  readonly key: string;
  readonly at: Place;
  readonly value: Value;
  /** In another tool's YAML, the field of the same key further up, which has no effect. */
  readonly replaced?: Field;
};

export type PlainValue = null | string | PlainValue[] | { [key: string]: PlainValue };

export function readYaml(source: Source, file: FilePath, report: Report): Value | null {
  const text = readText(source, file, LIMITS.settingsBytes, report);
  return text === null ? null : parseYaml(text, { file, line: 1 }, report);
}

/** In another tool's YAML, a tag marks a computed value, `<<` merges, and the last of two equal keys counts. */
export type YamlOwner = "gatefold" | "other-tool";

/** Null after an error. In our own files warnings count as errors: `read: !bob` is only a warning to the parser. */
export function parseYaml(text: string, start: Place, report: Report, owner: YamlOwner = "gatefold"): Value | null {
  try {
    const { document, lines } = parseYamlDocument(text);
    const end = text.trimEnd().length;
    const placeOf = (offset: number): Place => ({
      file: start.file,
      line: start.line + Math.max(1, lines.linePos(Math.min(offset, end)).line) - 1,
    });
    const [problem] = [...document.errors, ...(owner === "gatefold" ? document.warnings : [])];
    if (problem) {
      const at = placeOf(problem.pos[0]);
      throw pastingProblem(text, placeOf) ?? new YamlProblem(at, problem.message, FIXES[problem.code]);
    }
    return new Converter(text, document, placeOf, owner).convert(document.contents, start, 0);
  } catch (error) {
    const problem = error instanceof YamlProblem ? error : new YamlProblem(start, "it is nested too deeply");
    report.error(problem.at, "bad-yaml", `the YAML does not parse: ${problem.message}`, problem.fix);
    return null;
  }
}

const FIXES: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "indent with spaces",
  MULTIPLE_DOCS: "remove the `---` line that starts a second document",
  TAG_RESOLVE_FAILED: "quote a value that starts with `!`; to keep someone out, write `deny: {read: [name]}`",
};

class YamlProblem extends Error {
  constructor(
    readonly at: Place,
    cause: string,
    readonly fix = "check the indentation and brackets, and quote a value that holds `: ` or starts with a symbol",
  ) {
    super(cause);
  }
}

/** Faults of YAML that was pasted from a web page or typed through an input method, for which the parser's own messages mislead. */
function pastingProblem(text: string, placeOf: (offset: number) => Place): YamlProblem | undefined {
  const fence = text.search(/^```/m);
  if (fence >= 0) return new YamlProblem(placeOf(fence), "this is a Markdown code fence", "remove the fence's lines");
  const colon = text.search(/^ *[\w-]+：/m);
  if (colon >= 0)
    return new YamlProblem(placeOf(colon), "this line has a full-width colon", "type `:` and a space in its place");
  const space = text.search(/^ *(?:[\w-]+:|-)?\u00a0/m);
  if (space < 0) return undefined;
  return new YamlProblem(placeOf(space), "this line holds a no-break space", "type a plain space in its place");
}

/** The node that each alias stands for. `Alias.resolve` would walk the whole document again for each use. */
function aliasTargetsIn(document: Document): Map<Alias, Node | undefined> {
  const anchored = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) targets.set(node, anchored.get(node.source));
      else if (node.anchor) anchored.set(node.anchor, node);
    },
  });
  return targets;
}

const PLAIN_TAG = /^(?:!|tag:yaml\.org,2002:(?:str|seq|map|bool|int|float|null|timestamp))$/;

class Converter {
  #values = 0;
  #aliasTargets: ReadonlyMap<Alias, Node | undefined> | undefined;

  constructor(
    private readonly source: string,
    private readonly document: Document,
    private readonly placeOf: (offset: number) => Place,
    private readonly owner: YamlOwner,
  ) {}

  convert(node: unknown, outer: Place, depth: number): Value {
    const at = isNode(node) && node.range ? this.placeOf(node.range[0]) : outer;
    if (depth > LIMITS.yamlDepth || ++this.#values > LIMITS.yamlValues) {
      const limits = `${LIMITS.yamlDepth} levels or ${LIMITS.yamlValues} values`;
      throw new YamlProblem(at, `it has more than ${limits}`, "flatten it, and use fewer aliases");
    }
    if (isAlias(node)) {
      this.#aliasTargets ??= aliasTargetsIn(this.document);
      const target = this.#aliasTargets.get(node);
      if (!target) throw new YamlProblem(at, `nothing is anchored as ${quote(node.source)}`, "quote a leading `*`");
      return this.convert(target, at, depth + 1);
    }
    if (this.owner === "other-tool" && isNode(node) && node.tag && !PLAIN_TAG.test(node.tag)) {
      const text = this.source.slice(node.range?.[0], node.range?.[1]).trim();
      const last = node.tag === "!ENV" && isSeq(node) && node.items.length > 1 ? node.items.at(-1) : undefined;
      return { kind: "text", at, text, computed: true, ...(isScalar(last) && { fallback: String(last.value) }) };
    }
    if (isSeq(node)) return { kind: "list", at, items: node.items.map((item) => this.convert(item, at, depth + 1)) };
    if (isMap(node)) return { kind: "map", at, fields: this.#fields(node.items, at, depth + 1) };
    if (!isScalar(node)) return { kind: "empty", at: outer };
    const text = String(node.value ?? "");
    const isNull = node.type === "PLAIN" && /^(|~|null|Null|NULL)$/.test(text);
    if (isNull) return { kind: "empty", at: outer };
    const [, ...laterLines] = this.source.slice(node.range?.[0], node.range?.[1]).split("\n");
    const literal = node.type === "BLOCK_LITERAL";
    const bare = this.owner === "other-tool" && node.type === "PLAIN";
    const marks = { ...(literal && { literal }), ...(bare && { bare }), ...(laterLines.length > 0 && { laterLines }) };
    return { kind: "text", at, text, ...marks };
  }

  #fields(pairs: readonly { key: unknown; value: unknown }[], outer: Place, depth: number): Field[] {
    const lines = new Map<string, number>();
    const fields = pairs.map((pair): Field => {
      const name = this.convert(pair.key, outer, depth);
      if (name.kind !== "text") {
        throw new YamlProblem(name.at, "a key is missing, or is not text", "quote a value such as `{{date}}`");
      }
      const { text: key, at } = name;
      if (this.owner === "other-tool")
        return { key: name.fallback ?? key, at, value: this.convert(pair.value, at, depth) };
      if (key === "<<") throw new YamlProblem(at, "`<<` does not merge here", "write the keys out, or name an ACL");
      if (lines.has(key)) {
        throw new YamlProblem(at, `${quote(key)} repeats the key on line ${lines.get(key)}`, "join the two into one");
      }
      lines.set(key, at.line);
      return { key, at, value: this.convert(pair.value, at, depth) };
    });
    return this.owner === "other-tool" ? merged(fields) : fields;
  }
}

/** A map's own keys come before those that `<<` brings, and of several merged maps the first counts. */
function merged(fields: readonly Field[]): Field[] {
  const byKey = new Map<string, Field>();
  for (const field of fields.filter(({ key }) => key !== "<<")) {
    const replaced = byKey.get(field.key);
    byKey.set(field.key, replaced ? { ...field, replaced } : field);
  }
  for (const { value } of fields.filter(({ key }) => key === "<<")) {
    for (const map of value.kind === "list" ? value.items : [value]) {
      if (map.kind !== "map") throw new YamlProblem(map.at, "`<<` is followed by no map", "write the keys out");
      for (const field of map.fields) if (!byKey.has(field.key)) byKey.set(field.key, field);
    }
  }
  return [...byKey.values()];
}

/** A key as it is compared: without letter case, width forms or invisible characters. */
export function foldKey(key: string): string {
  return foldName(key.normalize("NFKC").replace(/\p{Cf}/gu, "")).trim();
}

export function toPlain(value: Value): PlainValue {
  switch (value.kind) {
    case "empty":
      return null;
    case "text":
      return value.text;
    case "list":
      return value.items.map(toPlain);
    case "map":
      return Object.fromEntries(value.fields.map((field) => [field.key, toPlain(field.value)]));
  }
}
