import { type Attributes, element, type MarkupElement } from "../markup-tree.js";
import { parseInline } from "./inline.js";
import type { MoinContext } from "./targets.js";

/** Bars inside code, links and macros divide no cells. */
const BARS =
  /`[^`]{0,2000}`|\{\{\{.{0,2000}?\}\}\}|\[\[.{1,1000}?\]\]|\{\{.{1,1000}?\}\}|<<.{1,1000}?>>|((?:\|\|)+)(?:<(?!<)([^>]{0,500})>)?/g;
const SIDES: Readonly<Record<string, string>> = { ":": "center", ")": "right" };

export function isTableRow(line: string): boolean {
  return line.length > 4 && line.startsWith("||") && line.endsWith("||");
}

export function tableRow(line: string, context: MoinContext): MarkupElement {
  const bars = [...line.matchAll(BARS)].filter(([, run]) => run);
  const cells = bars.flatMap(({ 0: whole, 1: run = "", 2: options = "", index }, number) => {
    const text = line.slice(index + whole.length, bars[number + 1]?.index);
    if (text === "" && number === bars.length - 1) return [];
    return [element("td", parseInline(text, context), cellAttributes(options, run.length / 2))];
  });
  // A first row with a colour of its own is a header.
  const isColoured = /\brow(bgcolor|style|class)=/.test(bars[0]?.[2] ?? "");
  return element("tr", cells, isColoured ? { coloured: "yes" } : {});
}

export function tableOfRows([first, ...rest]: readonly MarkupElement[]): MarkupElement {
  const isHeader = first?.attributes.coloured && !rest[0]?.attributes.coloured;
  const header = first?.children.map((cell) => (typeof cell === "string" ? cell : { ...cell, tag: "th" }));
  return element("table", [...(first ? [isHeader ? element("tr", header) : first] : []), ...rest]);
}

function cellAttributes(options: string, bars: number): Attributes {
  const short = options.replace(/\w+=("[^"]*"|'[^']*'|\S*)/g, "");
  const number = (name: string, sign: string): string | undefined =>
    (new RegExp(`${name}=["']?(\\d+)`).exec(options) ?? new RegExp(`\\${sign}(\\d+)`).exec(short))?.[1];
  return {
    colspan: number("colspan", "-") ?? (bars > 1 ? String(bars) : ""),
    rowspan: number("rowspan", "|") ?? "",
    align:
      /(?<!row|table|v)align(?:=["']?|:\s*)(center|right)/.exec(options)?.[1] ??
      SIDES[/[:)]/.exec(short)?.[0] ?? ""] ??
      "",
  };
}
