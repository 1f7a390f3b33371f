// Reads Python as data. It understands literals, and knows of everything else only which names it mentions.

type PythonToken = { readonly kind: "name" | "string" | "other"; readonly text: string };
export type PythonStatement = {
  readonly indent: number;
  readonly line: number;
  readonly tokens: readonly PythonToken[];
};
export type PythonLiteral = string | boolean | readonly string[];

const TOKEN =
  /(#.*|[ \t\f]+|\\\n)|(\n)|([uUbB]?[rR]?)("""(?:\\[\s\S]|[^\\])*?"""|'''(?:\\[\s\S]|[^\\])*?'''|"(?:\\[\s\S]|[^\\"\n])*"|'(?:\\[\s\S]|[^\\'\n])*')|(\w+)|[\s\S]/y;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", "\n": "", "\\": "\\", "'": "'", '"': '"' };

/** Null if a string or a bracket is left open, for then Python could not have run it either. */
export function readStatements(text: string): PythonStatement[] | null {
  const statements: PythonStatement[] = [];
  let tokens: PythonToken[] = [];
  let [depth, line, lineStart] = [0, 1, 0];
  const scanner = new RegExp(TOKEN);
  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    const [whole, space, newline, prefix = "", quoted, name] = match;
    if (newline && depth === 0) [tokens, lineStart] = [[], scanner.lastIndex];
    else if (!space && !newline) {
      if (whole === '"' || whole === "'") return null;
      const indent = (): number => text.slice(lineStart, match.index).replaceAll("\t", "        ").length;
      if (tokens.length === 0) statements.push({ indent: indent(), line, tokens });
      if (quoted) tokens.push({ kind: "string", text: unquote(quoted, /r/i.test(prefix)) });
      else tokens.push({ kind: name ? "name" : "other", text: whole });
      if (!quoted) depth += Number("([{".includes(whole)) - Number(")]}".includes(whole));
    }
    line += whole.split("\n").length - 1;
  }
  return depth === 0 ? statements : null;
}

function unquote(quoted: string, isRaw: boolean): string {
  const size = /^("""|''')/.test(quoted) ? 3 : 1;
  return quoted.slice(size, -size).replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|[\s\S])/g, (whole, code: string) => {
    if (isRaw && !/^u./.test(code)) return whole;
    return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole);
  });
}

/** Undefined for anything that Python would have to compute. */
export function literalOf(tokens: readonly PythonToken[]): PythonLiteral | undefined {
  const shape = tokens.map(({ kind, text }) => (kind === "string" ? '"' : text)).join("");
  const strings = tokens.filter(({ kind }) => kind === "string").map(({ text }) => text);
  if (/^("+|\("+\))$/.test(shape)) return strings.join("");
  if (/^(\[(",)*"?\]|\((",)+"?\))$/.test(shape)) return strings;
  if (/^(True|1|False|0|None)$/.test(shape)) return shape === "True" || shape === "1";
  return undefined;
}
