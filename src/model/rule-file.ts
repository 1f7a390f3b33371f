import { GENERATOR_NAMES } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { inYaml, openingLineCount, opensFrontMatter, withFrontMatter } from "./front-matter.js";
import { foldKey } from "./yaml.js";
import { CannotEdit, YamlEditor, type YamlPath } from "./yaml-editor.js";
import type { NewValue } from "./yaml-splice.js";

const LINE = /[^\r\n]*(?:\r\r\n|\r\n?|\n)|[^\r\n]+/g;
const LINE_END = /\r\r\n|\r\n?|\n/;

/**
 * A page or an `_acl.yml` that is open for editing. Whatever no edit touches keeps its bytes, except that
 * an edit of front matter in another form makes YAML of it.
 */
export class RuleFile {
  /** The body's lines without their ends, numbered as `Page.body` numbers them. Empty for a YAML file. */
  readonly lines: readonly string[];
  readonly #body: string[];
  readonly #fences: readonly [string, string];
  readonly #lineEnd: string;
  readonly #originalHead: string;
  readonly #originalYaml: string;
  readonly #yaml: YamlEditor;

  /** `bodyLine` is the line on which a page's body starts, or null for a file that is all YAML. */
  constructor(
    readonly originalText: string,
    readonly path: FilePath,
    private readonly bodyLine: number | null,
  ) {
    const all = originalText.match(LINE) ?? [];
    const written = all.slice(0, bodyLine === null ? undefined : bodyLine - 1);
    this.#lineEnd = LINE_END.exec(originalText)?.[0] ?? "\n";
    this.#originalHead = written.join("");
    const head = bodyLine === null ? written : headInYaml(written, this.#lineEnd);
    const opening = bodyLine === null ? 0 : openingLineCount(head);
    const closing = bodyLine === null ? head.length : Math.max(0, head.length - 1);
    this.#fences = [head.slice(0, opening).join(""), head.slice(closing).join("")];
    this.#body = all.slice(written.length);
    this.lines = this.#body.map((line) => line.replace(LINE_END, ""));
    this.#originalYaml = head.slice(opening, closing).join("");
    this.#yaml = new YamlEditor(this.#originalYaml, path);
  }

  get text(): string {
    // With no line of YAML to go by, the editor ends its lines with LF.
    const yaml = this.#originalYaml === "" ? this.#yaml.text.replaceAll("\n", this.#lineEnd) : this.#yaml.text;
    const [opening, closing] = this.#fences;
    const body = this.#body.join("");
    if (yaml === this.#originalYaml) return this.#originalHead + body;
    if (this.bodyLine === 1) return withFrontMatter(yaml, body, this.#lineEnd);
    const needsFences = (): boolean =>
      GENERATOR_NAMES.some((name) => opensFrontMatter(body.split(LINE_END).join("\n"), name));
    return yaml === "" && !needsFences() ? body : opening + yaml + closing + body;
  }

  /** Text, an array or a Map. */
  get(keys: YamlPath): unknown {
    return this.#yaml.get(this.#spelt(keys));
  }

  /** Makes the maps above the value where they are missing. */
  set(keys: YamlPath, value: NewValue): void {
    const outer = keys.slice(0, -1);
    if (outer.length > 0 && this.get(outer) === undefined) {
      // The editor writes two levels at a time, so the map is made first, with a dummy value.
      this.set(outer, new Map([[String(keys.at(-1)), "x"]]));
    }
    const path = this.#spelt(keys);
    try {
      this.#yaml.set(path, value);
    } catch (error) {
      // A list whose dashes are level with its key cannot be replaced where it stands.
      const old = this.get(keys);
      if (!(error instanceof CannotEdit) || !Array.isArray(old)) throw error;
      for (const index of [...old.keys()].reverse()) this.#yaml.delete([...path, index]);
      this.#yaml.set(path, value);
    }
  }

  addItems(keys: YamlPath, values: readonly NewValue[]): void {
    this.#yaml.addItems(this.#spelt(keys), values);
  }

  nestList(keys: YamlPath, key: string): void {
    this.#yaml.nestList(this.#spelt(keys), key);
  }

  /** Also deletes each map that this leaves empty. */
  delete(keys: YamlPath): void {
    if (this.get(keys) === undefined) return;
    const outer = keys.slice(0, -1);
    const siblings = this.get(outer);
    if (outer.length > 0 && siblings instanceof Map && siblings.size === 1) this.delete(outer);
    else this.#yaml.delete(this.#spelt(keys));
  }

  /** Null removes the line. Other lines keep their numbers. */
  replaceLine(index: number, text: string | null): void {
    this.#body[index] =
      text === null ? "" : text + (LINE_END.exec(required(this.#body[index], "the line to replace"))?.[0] ?? "");
  }

  addLineAfter(index: number, text: string): void {
    this.replaceLine(index, `${this.lines[index]}${this.#lineEnd}${text}`);
  }

  /** Puts lines before the line at `index`, or at the end of the body. Other lines keep their numbers. */
  insertLines(index: number, lines: readonly string[]): void {
    const added = lines.map((line) => line + this.#lineEnd).join("");
    const isUnfinished = index >= this.lines.length && /[^\r\n]$/.test(this.text);
    this.#body[index] = (isUnfinished && added ? this.#lineEnd : "") + added + (this.#body[index] ?? "");
  }

  /** The build takes `ACL` for `acl`, so keys are found as the file spells them. */
  #spelt(keys: YamlPath): YamlPath {
    const path: (string | number)[] = [];
    for (const key of keys) {
      path.push(this.#yaml.keys(path).find((spelt) => foldKey(spelt) === foldKey(String(key))) ?? key);
    }
    return path;
  }
}

/** `inYaml` for lines that have their ends. */
function headInYaml(written: readonly string[], lineEnd: string): readonly string[] {
  const lines = written.map((line) => line.replace(LINE_END, ""));
  const yaml = inYaml(lines);
  return yaml === lines ? written : yaml.map((line) => line + lineEnd);
}
