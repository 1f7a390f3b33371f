import { BRACES } from "./marks.js";

/** What follows a mark's name. Names are in lower case. A JSX expression keeps its braces, unless it is a constant. */
export type Arguments = { readonly named: ReadonlyMap<string, string>; readonly bare: readonly string[] };

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'|${"`[^`]*`"}`;
const ARGUMENT = new RegExp(String.raw`(?:([:@\w-]{1,80}) ?= ?)?(${QUOTED}|${BRACES}|[^\s,]+)`, "gs");
const CONSTANT = /^\{\s*(?:(["'`])((?:(?!\1)[^\\$])*)\1|(\d+|true|false))\s*\}$/;
/** The expressions by which Docusaurus names a file. Of a picture for each colour scheme, the first is taken. */
const FILE = /^\{[\s{]*(?:\w+:\s*)?(?:(useBaseUrl|require)\(\s*)?(["'`])([^"'`$]+)\2\s*(?:\)(?:\.default)?\s*)?[,}]/;

export function argumentsOf(rest: string): Arguments {
  const named = new Map<string, string>();
  const bare: string[] = [];
  for (const [, name, value = ""] of rest.matchAll(ARGUMENT)) {
    if (name) named.set(name.toLowerCase(), constantOf(name, value));
    else bare.push(unquote(value));
  }
  return { named, bare };
}

function constantOf(name: string, value: string): string {
  const [, , text, word] = CONSTANT.exec(value) ?? [];
  const [, call, , file] = (/^(src|sources|img|href|to|poster)$/.test(name) && FILE.exec(value)) || [];
  if (file !== undefined) return call === "useBaseUrl" ? file.replace(/^(?!\/|\w+:)/, "/") : file;
  return text ?? word ?? unquote(value);
}

export function unquote(value: string): string {
  return /^(["'`]).*\1$/s.test(value) ? value.slice(1, -1).replaceAll('\\"', '"') : value;
}

/** The first of these that is given as text, and not as an expression. */
export function firstOf({ named }: Arguments, ...names: readonly string[]): string | undefined {
  return names.map((name) => named.get(name)).find((value) => value && !value.startsWith("{"));
}
