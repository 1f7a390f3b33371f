import { codeBlock, element, MAX_DEPTH, type MarkupNode, TooDeep, tableOf, textOf } from "../markup-tree.js";
import { parseWiki } from "./blocks.js";
import { parseCreole } from "./creole.js";
import type { MoinContext, ParseRegion } from "./targets.js";

const LANGUAGES: ReadonlyMap<string, string> = new Map([
  ...["python", "java", "pascal", "diff", "irc", "irssi"].map((name): [string, string] => [name, name]),
  ...["", "plain", "text", "text/plain"].map((name): [string, string] => [name, ""]),
  ["cplusplus", "cpp"],
]);

/** A whole page under `#format NAME ARGS`, or a region under `{{{#!NAME ARGS`. */
export function parseFormat(header: string, text: string, context: MoinContext, depth = 0): MarkupNode[] {
  if (depth > MAX_DEPTH) throw new TooDeep();
  const parseRegion: ParseRegion = (format, inside) => parseFormat(format, inside, context, depth + 1);
  const [typed = "", ...args] = header.trim().split(/\s+/);
  const name = typed.toLowerCase().replace(/^text[/_](?=creole|csv|moin|rst)/, "");
  if (name === "wiki" || /^moin.wiki$/.test(name)) return styled(parseWiki(text, context, parseRegion), args.join(" "));
  if (name === "creole") return parseCreole(text, context, parseRegion);
  if (name === "csv") return [csvTable(text, args)];
  const language = name === "highlight" ? (args[0] ?? "") : LANGUAGES.get(name);
  if (language !== undefined) return [codeBlock(text, language)];
  // A script's own first line is not a parser's name.
  if (name.startsWith("/")) return [codeBlock(`#!${header}\n${text}`)];
  return [element("pre", [`#!${header}\n${text}`], { language: name, unconverted: "yes" })];
}

function styled(content: MarkupNode[], classes: string): MarkupNode[] {
  if (/\bcomment\b/.test(classes)) return [element("details", [element("summary", ["Comment"]), ...content])];
  const kind = /\b(caution|warning|important|note|tip)\b/.exec(classes)?.[1];
  // The callout has a title of its own.
  const isTitled = textOf(content.slice(0, 1)).trim().toLowerCase() === kind;
  if (kind) return [element("callout", content.slice(isTitled ? 1 : 0), { kind: kind.toUpperCase() })];
  return /\b(solid|dashed|dotted)\b/.test(classes) ? [element("blockquote", content)] : content;
}

function csvTable(text: string, args: readonly string[]): MarkupNode {
  const named = args.map((arg) => /^(?:(?:delimiter|separator)=)?([^\w"'])$/.exec(arg)?.[1]).find(Boolean);
  const lines = text.split("\n");
  const delimiter = named ?? [";", ",", "\t"].find((each) => text.includes(each)) ?? ";";
  const cellsOf = (line: string): string[] => {
    const cells = [""];
    for (const [piece] of line.matchAll(/"(?:[^"]|"")*"|[\s\S]/g)) {
      if (piece === delimiter) cells.push("");
      else cells[cells.length - 1] += piece.length > 1 ? piece.slice(1, -1).replaceAll('""', '"') : piece;
    }
    return cells;
  };
  // An empty first line means that there is no header.
  const rows = lines.filter((line, index) => index === 0 || line.trim() !== "");
  return tableOf(rows.map((line) => cellsOf(line).map((cell) => [cell])));
}
