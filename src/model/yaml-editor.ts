import { dequal } from "dequal";
import { type Document, isCollection, isMap, isPair, isScalar, isSeq, type Pair } from "yaml";
import { CommandError } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { parseYamlDocument } from "./yaml-document.js";
import { addItems, addPairs, lineEndOf, type NewValue, nestList, removeItem, replaceItem } from "./yaml-splice.js";

/** Keys of maps and positions in lists, from the top of the file. */
export type YamlPath = readonly (string | number)[];

export type YamlChange = readonly [path: YamlPath, value: NewValue];

/** `item` is a pair of a map or a node of a list. `holder` is the pair whose value is `parent`. */
type Found = { parent: unknown; item: unknown; index: number; holder: Pair | null };

export class CannotEdit extends CommandError {
  constructor(readonly file: FilePath) {
    super(
      `${file} cannot be changed without changing something else in it`,
      "write out its anchors and aliases (& and *), or make the change by hand",
    );
  }
}

/** Edits YAML and keeps every other character. Each edit is parsed again, and must mean just what was asked. */
export class YamlEditor {
  #text: string;
  #document: Document;
  #data: unknown;

  constructor(
    text: string,
    private readonly file: FilePath,
  ) {
    this.#text = text;
    [this.#document, this.#data] = this.#parse(text);
  }

  get text(): string {
    return this.#text;
  }

  /** Text, an array or a Map. */
  get(path: YamlPath): unknown {
    return path.reduce(childOf, this.#data);
  }

  /** The keys of the map at `path`, as they are spelt. */
  keys(path: YamlPath): string[] {
    const map = this.get(path);
    return map instanceof Map ? [...map.keys()].map(String) : [];
  }

  /** Replaces a value, adds a key, or adds to the end of a list. */
  set(path: YamlPath, value: NewValue): void {
    this.setAll([[path, value]]);
  }

  /** Several at once, with one parse. They must lie in different entries, in the order of the file. */
  setAll(changes: readonly YamlChange[]): void {
    if (changes.length === 0) return;
    let [text, expected] = [this.#text, this.#data];
    // From the end, so that the places of those still to come do not move.
    for (const [path, value] of changes.toReversed()) {
      const { parent, item } = this.#find(path);
      if (item) text = replaceItem(text, item, value);
      else if (isSeq(parent)) text = addItems(text, parent, [value]);
      else text = addPairs(text, isMap(parent) ? parent : null, [[String(path.at(-1)), value]]);
      expected = withValue(expected, path, value);
    }
    this.#commit(text, expected);
  }

  /** Adds to the end of the list at `path`, with one parse however many there are. */
  addItems(path: YamlPath, values: readonly NewValue[]): void {
    if (values.length === 0) return;
    const [{ parent }, items] = [this.#find([...path, 0]), this.get(path)];
    if (!isSeq(parent) || !Array.isArray(items)) throw new CannotEdit(this.file);
    this.#commit(addItems(this.#text, parent, values), withValue(this.#data, path, [...items, ...values]));
  }

  /** The same for new keys at the top of the file. */
  addEntries(entries: ReadonlyMap<string, NewValue>): void {
    if (entries.size === 0) return;
    const { contents } = this.#document;
    const expected = new Map([...(this.#data instanceof Map ? this.#data : []), ...entries]);
    this.#commit(addPairs(this.#text, isMap(contents) ? contents : null, entries), expected);
  }

  /** Turns the list at `path` into a map that has it under `key`. */
  nestList(path: YamlPath, key: string): void {
    const { parent, holder } = this.#find([...path, 0]);
    if (!isSeq(parent)) throw new CannotEdit(this.file);
    this.#commit(
      nestList(this.#text, parent, key, holder),
      withValue(this.#data, path, new Map([[key, this.get(path)]])),
    );
  }

  /** Puts a blank line and a comment above a key at the top level, if that key starts its line. */
  commentAbove(key: string, comment: string): void {
    const eol = lineEndOf(this.#text);
    this.#commit(this.#text.replace(new RegExp(`^(?=${key}:)`, "m"), eol + comment + eol), this.#data);
  }

  delete(path: YamlPath): void {
    const { parent, item, index, holder } = this.#find(path);
    if (!item || !isCollection(parent)) throw new CannotEdit(this.file);
    this.#commit(removeItem(this.#text, parent, index, holder), withValue(this.#data, path, undefined));
  }

  #find(path: YamlPath): Found {
    let found: Found = { parent: null, item: this.#document.contents, index: -1, holder: null };
    for (const step of path) {
      const holder = isPair(found.item) ? found.item : null;
      const parent = holder ? holder.value : found.item;
      const items: readonly unknown[] = isCollection(parent) ? parent.items : [];
      const isStep = (pair: unknown): boolean => isPair(pair) && isScalar(pair.key) && pair.key.value === step;
      const index = typeof step === "number" ? step : items.findIndex(isStep);
      found = { parent, item: items[index], index, holder };
    }
    return found;
  }

  #commit(text: string, expected: unknown): void {
    const [document, data] = this.#parse(text);
    if (!isSameData(data, expected)) throw new CannotEdit(this.file);
    [this.#text, this.#document, this.#data] = [text, document, data];
  }

  #parse(text: string): [Document, unknown] {
    // The parser knows no lone CR. LF in its place keeps every offset.
    const { document } = parseYamlDocument(text.replace(/\r(?!\n)/g, "\n"));
    try {
      if (document.errors.length === 0) return [document, document.toJS({ mapAsMap: true }) || new Map()];
    } catch {
      // An alias has lost its anchor, or expands without end.
    }
    throw new CannotEdit(this.file);
  }
}

function isSameData(a: unknown, b: unknown): boolean {
  try {
    return dequal(a, b);
  } catch {
    // An alias inside its own anchor makes a cycle, which overflows the stack. Such a file does not build.
    return false;
  }
}

function childOf(data: unknown, step: string | number): unknown {
  if (data instanceof Map) return data.get(step);
  return Array.isArray(data) && typeof step === "number" ? data[step] : undefined;
}

/** A copy with one value set, or deleted if `value` is undefined. It must copy, since aliases share their objects. */
function withValue(data: unknown, [step, ...rest]: YamlPath, value: unknown): unknown {
  if (step === undefined) return value;
  const child = withValue(childOf(data, step), rest, value);
  if (Array.isArray(data)) return data.toSpliced(Number(step), 1, ...(child === undefined ? [] : [child]));
  const map = new Map(data instanceof Map ? data : []);
  if (child === undefined) map.delete(step);
  else map.set(step, child);
  return map;
}
