// As on GitHub and in Obsidian, a macro that one formula defines holds for those after it.

/** What each command, with its backslash, stands for. */
export type TexMacros = Record<string, string>;

const MAX_MACROS = 500;
const NAME = String.raw`\\(?:[A-Za-z]+|[^A-Za-z\s])`;
/** Up to the brace that opens the definition's text. */
const DEFINITION = new RegExp(
  String.raw`\\(?:(?:(?:re)?new|provide)command\*?|[gex]?def|(?<operator>DeclareMathOperator\*?))\s*` +
    String.raw`(?:\{\s*(?<braced>${NAME})\s*\}|(?<bare>${NAME}))\s*(?:\[\d\]\s*|(?:#\d)+\s*)?\{`,
  "g",
);

/** Adds a formula's definitions to `macros`, and returns the rest of it. */
export function takeMacros(tex: string, macros: TexMacros): string {
  let [rest, from] = ["", 0];
  for (const { index, 0: start, groups: { operator, braced, bare } = {} } of tex.matchAll(DEFINITION)) {
    if (index < from) continue;
    const end = closingBrace(tex, index + start.length);
    if (end === undefined || Object.keys(macros).length >= MAX_MACROS) break;
    const text = tex.slice(index + start.length, end);
    macros[String(braced ?? bare)] = operator ? `\\operatorname${operator.endsWith("*") ? "*" : ""}{${text}}` : text;
    rest += tex.slice(from, index);
    from = end + 1;
  }
  return rest + tex.slice(from);
}

function closingBrace(tex: string, from: number): number | undefined {
  for (let [at, depth] = [from, 1]; at < tex.length; at++) {
    if (tex[at] === "\\") at++;
    else if (tex[at] === "{") depth++;
    else if (tex[at] === "}" && --depth === 0) return at;
  }
  return undefined;
}
