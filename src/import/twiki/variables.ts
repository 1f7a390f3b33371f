import { element, MAX_DEPTH, TooDeep, unconverted } from "../markup-tree.js";
import { BUILT_INS } from "./built-ins.js";
import type { TwikiContext, VariableParameters } from "./context.js";

/** `%NAME%`, `%NAME{` and `}%`. A `!` in front leaves the variable as text. */
const MARK = /((?<![^\s(=*_|>])!)?%([A-Za-z][\w:]{0,100})(%|\{)|\}%/g;
const MAX_NESTING = 16;
/** Preferences that name each other can grow without end. */
const MAX_GROWTH = 2_000_000;

type Open = { readonly name: string; readonly start: number; readonly isEscaped: boolean; text: string };

/** Expands the variables whose value is the same for every reader at every time. The others are shown as written. */
export class VariableExpander {
  #growth = 0;

  constructor(private readonly context: TwikiContext) {}

  expand(text: string, within: readonly string[] = []): string {
    const top: Open = { name: "", start: 0, isEscaped: false, text: "" };
    const open: Open[] = [];
    const current = (): Open => open.at(-1) ?? top;
    const marks = new RegExp(MARK);
    let done = 0;
    for (let match = marks.exec(text); match; match = marks.exec(text)) {
      const [whole, bang, name = "", end] = match;
      current().text += text.slice(done, match.index);
      done = marks.lastIndex;
      const call = end === undefined ? open.pop() : undefined;
      if (end === "{") open.push({ name, start: match.index, isEscaped: bang !== undefined, text: "" });
      else if (call?.isEscaped) current().text += `%${call.name}{${call.text}}%`;
      else if (call) current().text += this.#value(call.name, call.text, text.slice(call.start, done), within);
      else if (bang) current().text += whole.slice(1);
      else if (end === undefined) current().text += whole;
      else if (this.#isVariable(name)) current().text += this.#value(name, "", whole, within);
      else {
        // As in `%C3%A9`: its last sign may start a real variable.
        current().text += whole.slice(0, -1);
        done = --marks.lastIndex;
      }
      if (open.length > MAX_DEPTH) throw new TooDeep();
    }
    return top.text + open.map(({ name, text }) => `%${name}{${text}`).join("") + text.slice(done);
  }

  /** Any name in capitals is taken for one, unless it may be a percent-encoded byte. */
  #isVariable(name: string): boolean {
    const looksLikeOne = /^[A-Z][A-Z_]*[A-Z\d_:]*$/.test(name) && !/^[A-F][\dA-F]$/.test(name);
    return looksLikeOne || this.context.variable(name) !== undefined || BUILT_INS.has(name);
  }

  #value(name: string, inside: string, written: string, within: readonly string[]): string {
    const { context } = this;
    const { stash } = context;
    const builtIn = BUILT_INS.get(name);
    const preference = builtIn ? undefined : preferenceOf(name, parametersOf(inside), context);
    const isTooMuch = within.includes(name) || within.length >= MAX_NESTING || this.#growth > MAX_GROWTH;
    const asSource = (): string => stash.node(unconverted(stash.asText(written).replaceAll("<nop>", "")));
    if (preference !== undefined && !isTooMuch) {
      this.#growth += preference.length + 10;
      return this.expand(preference, [...within, name]);
    }
    // These only say how the table below them is drawn.
    if (name === "TABLE") return stash.node(element("comment", [stash.asText(written)]));
    return builtIn?.(parametersOf(inside), context, asSource) ?? asSource();
  }
}

/** Since TWiki 5, a preference takes parameters, and `default` stands in for one that is not set. */
function preferenceOf(name: string, { first, named }: VariableParameters, context: TwikiContext): string | undefined {
  const value = context.variable(name);
  if (value === undefined) return first === "" && named.size === 1 ? named.get("default") : undefined;
  const given = new Map(first === "" ? named : [...named, ["DEFAULT", first]]);
  return value.replace(/%(\w+)(?:\{\s*default="[^"]*"\s*\})?%/g, (whole, key: string) => given.get(key) ?? whole);
}

function parametersOf(text: string): VariableParameters {
  const named = new Map<string, string>();
  let first: string | undefined;
  for (const [, key, value = ""] of text.matchAll(/(?:\b(\w+)\s*=\s*)?"((?:\\"|[^"])*)"/g)) {
    if (key) named.set(key, value.replaceAll('\\"', '"'));
    else first ??= value.replaceAll('\\"', '"');
  }
  return { first: first ?? (named.size === 0 ? text.trim() : ""), named };
}
