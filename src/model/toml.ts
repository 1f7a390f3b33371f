import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import type { Place, Report } from "../base/diagnostic.js";
import { LIMITS } from "./limits.js";
import type { Field, Value } from "./yaml.js";

const OPTIONS = { tomlVersion: "1.1" } as const;

/** TOML as a `Value`, so that YAML's readers serve. Null after an error. */
export function parseToml(text: string, start: Place, report: Report): Value | null {
  try {
    return new Converter(start).document(parseTOML(text, OPTIONS));
  } catch (error) {
    const isSyntax = error instanceof ParseError;
    const at = { file: start.file, line: start.line + (isSyntax ? error.lineNumber - 1 : 0) };
    const cause = `the TOML does not parse: ${isSyntax ? error.message : "it is nested too deeply"}`;
    report.error(at, "bad-toml", cause, 'write `key = "value"` lines, each key once, and close each quote and bracket');
    return null;
  }
}

/** The comments of a text that parses, each with its `#`. */
export function tomlCommentsIn(text: string): string[] {
  return parseTOML(text, OPTIONS).comments.map(({ value }) => `#${value}`);
}

/** A map or list that later lines can add to. A list's children are keyed by their index. */
type Table = { readonly at: Place; readonly children: Map<string | number, Table | Value> };

class Converter {
  constructor(private readonly start: Place) {}

  document(program: AST.TOMLProgram): Value {
    const top: Table = { at: this.start, children: new Map() };
    for (const node of program.body[0].body) {
      if (node.type === "TOMLKeyValue") this.#assign(top, node, 0);
      else {
        const table = descend(top, node.resolvedKey, this.#placeOf(node));
        for (const pair of node.body) this.#assign(table, pair, node.resolvedKey.length);
      }
    }
    return finish(top);
  }

  #assign(table: Table, { key, value }: AST.TOMLKeyValue, depth: number): void {
    const path = key.keys.map((step) => (step.type === "TOMLBare" ? step.name : step.value));
    const at = this.#placeOf(key);
    descend(table, path.slice(0, -1), at).children.set(path.at(-1) ?? "", this.#value(value, depth + path.length));
  }

  #value(node: AST.TOMLContentNode, depth: number): Value {
    if (depth > LIMITS.yamlDepth) throw new RangeError("nested too deeply");
    const at = this.#placeOf(node);
    if (node.type === "TOMLArray") {
      return { kind: "list", at, items: node.elements.map((item) => this.#value(item, depth + 1)) };
    }
    if (node.type === "TOMLValue") {
      const text = "datetime" in node ? node.datetime : "number" in node ? node.number : String(node.value);
      return { kind: "text", at, text, ...(node.kind !== "string" && { bare: true }) };
    }
    const table: Table = { at, children: new Map() };
    for (const pair of node.body) this.#assign(table, pair, depth);
    return finish(table);
  }

  #placeOf(node: AST.TOMLNode): Place {
    return { file: this.start.file, line: this.start.line + node.loc.start.line - 1 };
  }
}

/** The table at the end of a path, made if need be. The parser has refused a path that leads through a value. */
function descend(from: Table, path: readonly (string | number)[], at: Place): Table {
  if (path.length > LIMITS.yamlDepth) throw new RangeError("nested too deeply");
  return path.reduce((table, step) => {
    const found = table.children.get(step);
    const child = found && "children" in found ? found : { at, children: new Map() };
    table.children.set(step, child);
    return child;
  }, from);
}

function finish({ at, children }: Table): Value {
  const fields = [...children].map(
    ([key, child]): Field => ({ key: String(key), at: child.at, value: "children" in child ? finish(child) : child }),
  );
  return children.has(0) ? { kind: "list", at, items: fields.map(({ value }) => value) } : { kind: "map", at, fields };
}
