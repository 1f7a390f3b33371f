// Changes to YAML as text, at the places that the parser reports. Printing a parsed document would reformat it.
import { isCollection, isMap, isNode, isPair, isScalar, type Pair, type YAMLMap, type YAMLSeq } from "yaml";

export type NewValue = string | readonly NewValue[] | ReadonlyMap<string, NewValue>;
type Collection = YAMLMap | YAMLSeq;

export function scalar(text: string): string {
  const isPlain = /^[\p{L}\p{N}_]([\p{L}\p{N}_.@ -]*[\p{L}\p{N}_.])?$/u.test(text) && !/^null$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}

export function inline(value: NewValue): string {
  if (typeof value === "string") return scalar(value);
  if ("get" in value) return `{${[...value].map(([key, each]) => inlinePair(key, each)).join(", ")}}`;
  return `[${value.map(inline).join(", ")}]`;
}

function inlinePair(key: string, value: NewValue): string {
  return `${scalar(key)}: ${inline(value)}`;
}

/** `map` is null for a file that holds nothing but comments. */
export function addPairs(text: string, map: YAMLMap | null, pairs: Iterable<readonly [string, NewValue]>): string {
  const last = map?.items.at(-1)?.value;
  const followsFlow = map?.flow || (isMap(last) && last.flow);
  const lines = [...pairs].flatMap(([key, value]) =>
    typeof value === "string" || !("get" in value) || value.size === 0 || followsFlow
      ? [inlinePair(key, value)]
      : [`${scalar(key)}:`, ...[...value].map(([name, each]) => `  ${inlinePair(name, each)}`)],
  );
  if (map) return append(text, map, lines);
  const eol = lineEndOf(text);
  return text + (/(^|[\r\n])$/.test(text) ? "" : eol) + lines.join(eol) + eol;
}

export function addItems(text: string, list: YAMLSeq, values: readonly NewValue[]): string {
  return append(
    text,
    list,
    values.map((value) => (list.flow ? "" : "- ") + inline(value)),
  );
}

/** Makes a list the value of a new map's only key. `holder` is the pair whose value it is, if it is not the whole file. */
export function nestList(text: string, list: YAMLSeq, key: string, holder: Pair | null): string {
  const [start, end] = [startOf(list), endOf(text, list)];
  if (list.flow) return splice(text, start, end, `{${scalar(key)}: ${text.slice(start, end)}}`);
  const from = lineStart(text, start);
  const keyed = `${text.slice(from, start)}${scalar(key)}:${lineEndOf(text)}${text.slice(from, end)}`;
  const isLevelWithKey = holder && startOf(holder) - lineStart(text, startOf(holder)) === start - from;
  return splice(text, from, end, isLevelWithKey ? keyed.replace(/^(?=.)/gm, "  ") : keyed);
}

function append(text: string, collection: Collection, lines: readonly string[]): string {
  const last = collection.items.at(-1);
  if (collection.flow) {
    const at = last ? endOf(text, last) : startOf(collection) + 1;
    return splice(text, at, at, (last ? ", " : "") + lines.join(", "));
  }
  const indent = " ".repeat(startOf(collection) - lineStart(text, startOf(collection)));
  // Comments that are indented further belong to the last item, so the new one goes below them.
  const tail = new RegExp(`[^\\r\\n]*([\\r\\n]+${indent} +#[^\\r\\n]*)*`, "y");
  const at = skip(text, endOf(text, last), tail);
  return splice(text, at, at, lines.map((line) => lineEndOf(text) + indent + line).join(""));
}

export function replaceItem(text: string, item: unknown, value: NewValue): string {
  if (!isPair(item)) return splice(text, startOf(item), endOf(text, item), inline(value));
  if (!isEmpty(item.value)) return replaceItem(text, item.value, value);
  const at = endOf(text, item.key);
  return splice(text, at, endOf(text, item), `: ${inline(value)}`);
}

/** `holder` is the pair whose value the collection is, if it is not the whole file. */
export function removeItem(text: string, collection: Collection, index: number, holder: Pair | null): string {
  const item = collection.items[index];
  if (collection.flow) return removeFromFlow(text, item, collection.items[index - 1]);
  const from = lineStart(text, startOf(item));
  const to = skip(text, endOf(text, item), /[^\r\n]*(\r*\n|\r)?/y);
  const comments = (text.slice(from, to).match(/^[ \t]*#.*(\r*\n|\r)/gm) ?? []).join("");
  if (collection.items.length > 1 || (isMap(collection) && !holder)) return splice(text, from, to, comments);
  // A key with nothing under it is an error, where an empty list or map is not.
  if (!holder) return splice(text, startOf(collection), endOf(text, item), "[]");
  const colon = skip(text, endOf(text, holder.key), /\s*:/y);
  return splice(splice(text, from, to, comments), colon, colon, isMap(collection) ? " {}" : " []");
}

function removeFromFlow(text: string, item: unknown, previous: unknown): string {
  const [start, end] = [startOf(item), endOf(text, item)];
  const afterComma = skip(text, end, /[ \t]*,[ \t]*/y);
  const wholeLine = skip(text, afterComma, /[ \t]*(#.*)?(\r*\n|\r)/y);
  if (wholeLine > afterComma && text.slice(lineStart(text, start), start).trim() === "") {
    return splice(text, lineStart(text, start), wholeLine, "");
  }
  const followsOnLine = previous && /^[ \t]*,[ \t]*$/.test(text.slice(endOf(text, previous), start));
  return followsOnLine ? splice(text, endOf(text, previous), end, "") : splice(text, start, afterComma, "");
}

function isEmpty(node: unknown): boolean {
  return !isNode(node) || (isScalar(node) && node.range?.[0] === node.range?.[1]);
}

/** 0 for a node that the parser made up, as in `!!pairs [{}]`. `YamlEditor` refuses any wrong edit that results. */
function startOf(item: unknown): number {
  const node = isPair(item) ? item.key : item;
  return (isNode(node) && node.range?.[0]) || 0;
}

/** Where an item's own text ends. The parser's range also takes in the comments and line ends that follow. */
function endOf(text: string, item: unknown): number {
  if (isPair(item)) return isEmpty(item.value) ? skip(text, endOf(text, item.key), /\s*:/y) : endOf(text, item.value);
  if (isCollection(item) && !item.flow) return endOf(text, item.items.at(-1));
  return text.slice(0, (isNode(item) && item.range?.[1]) || 0).trimEnd().length;
}

function lineStart(text: string, offset: number): number {
  const before = text.slice(0, offset);
  return Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
}

export function lineEndOf(text: string): string {
  return /\r*\n|\r/.exec(text)?.[0] ?? "\n";
}

/** The offset after what a sticky pattern matches at `offset`, or `offset` if it does not match there. */
function skip(text: string, offset: number, pattern: RegExp): number {
  pattern.lastIndex = offset;
  return offset + (pattern.exec(text)?.[0].length ?? 0);
}

function splice(text: string, from: number, to: number, insert: string): string {
  return text.slice(0, from) + insert + text.slice(to);
}
