// Front matter's fences: finding them, and writing them.

import matter from "gray-matter";
import { type Place, quote, Report, startOf } from "../base/diagnostic.js";
import type { GeneratorName } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { TOP } from "../base/paths.js";
import type { Word } from "./fields.js";
import { FRONT_MATTER_FORMS, type FrontMatterForm, unclosedHome, yamlLinesFor } from "./front-matter-forms.js";
import { LIMITS } from "./limits.js";
import { type Field, parseYaml, type Value } from "./yaml.js";

export type PageText = {
  readonly fields: readonly Field[];
  /** The lines of the front matter that start with `#`. */
  readonly commentLines: readonly Word[];
  readonly body: string;
  /** The line of the file on which the body starts. */
  readonly bodyLine: number;
};

type ParsedYaml = { readonly value: Value | null };

const FENCE = "---";
const OPENING = /^[\s\p{Cf}]*---[ \t]*(\S[^\n]*)?(?:\n|$)/u;
const NEAR_FENCE = /^(?:[-–—_=+*.] ?){2,}$|^[–—]$|^ {1,3}---\s*$/;
const TOO_LONG = {
  cause: `the front matter is over ${LIMITS.frontMatterCharacters} characters`,
  fix: "move the data into the page",
};
const CLOSING = /^\n---[ \t]*(?:\n|$)/;

/** `label` is what follows the dashes, as in `---json`. */
function openingFenceOf(text: string): { readonly text: string; readonly label: string } | null {
  const opening = OPENING.exec(text);
  const label = opening?.[1]?.trim() ?? "";
  // More dashes, and `--- some prose`, are ordinary Markdown. The check of the body looks for rules below them.
  return !opening || label.startsWith("-") || /^[^:]*\s/.test(label) ? null : { text: opening[0], label };
}

/** Whether the start of a text, with LF line ends, would be read as front matter. */
export function opensFrontMatter(text: string, generator: GeneratorName | null): boolean {
  return openingFenceOf(text) !== null || otherFormOf(text, generator) !== undefined;
}

function otherFormOf(text: string, generator: GeneratorName | null): FrontMatterForm | undefined {
  const form = FRONT_MATTER_FORMS.find((each) => each.generator === generator && each.opening.test(text));
  return form === unclosedHome || !openingFenceOf(text) ? form : undefined;
}

/** Null after an error: a page whose rules cannot be read is never published. */
export function splitFrontMatter(
  text: string,
  file: FilePath,
  report: Report,
  generator: GeneratorName | null = null,
): PageText | null {
  const form = otherFormOf(text, generator);
  return form ? splitOtherForm(form, text, file, report) : splitYaml(text, file, report);
}

function splitOtherForm(form: FrontMatterForm, text: string, file: FilePath, report: Report): PageText | null {
  const length = form.lengthIn(text);
  if (typeof length !== "number" || length > LIMITS.frontMatterCharacters) {
    const { cause, fix } = typeof length === "number" ? TOO_LONG : length;
    report.error(startOf(file), "bad-front-matter", cause, fix);
    return null;
  }
  const head = text.slice(0, length);
  const value = form.parse(head, startOf(file), report);
  if (value?.kind !== "map") return null;
  const bodyLine = head.replace(/\n$/, "").split("\n").length + 1;
  return {
    fields: value.fields,
    commentLines: commentLinesIn(head, startOf(file)),
    body: text.slice(length),
    bodyLine,
  };
}

function splitYaml(text: string, file: FilePath, report: Report): PageText | null {
  const opening = openingFenceOf(text);
  if (!opening) return { fields: [], commentLines: [], body: text, bodyLine: 1 };

  const { label } = opening;
  const line = opening.text.trimEnd().split("\n").length;
  const fail = (offset: number, cause: string, fix: string): null => {
    report.error({ file, line: line + offset }, "bad-front-matter", cause, fix);
    return null;
  };
  if (!/^(ya?ml|json)?$/i.test(label)) {
    return fail(
      0,
      `the front matter opens with ${quote(`---${label}`)}`,
      "write `---` alone, then YAML on the next line",
    );
  }

  // The YAML's errors wait until the fences are checked: without a closing one, they would be about the body.
  const yamlReport = new Report();
  const engine = (yaml: string): ParsedYaml => ({
    value: yaml.length > LIMITS.frontMatterCharacters ? null : parseYaml(yaml, { file, line }, yamlReport),
  });
  // gray-matter runs `---js` through eval, so it is always given a plain fence.
  const plain = `${FENCE}\n${text.slice(opening.text.length)}`;
  const { matter: yaml, data } = matter(plain, { engines: { yaml: engine } });
  const closingOffset = yaml.split("\n").length;
  const after = plain.slice(FENCE.length + yaml.length);
  const closing = CLOSING.exec(after);
  // Such a line is no YAML, and the parser's message about it would mislead.
  const badFence = after === "" || yamlReport.failed ? yaml.split("\n").findIndex((each) => NEAR_FENCE.test(each)) : -1;
  if (badFence > 0)
    return fail(badFence, "this line does not close the front matter", "write `---` alone, at the left margin");
  if (after === "") {
    return fail(0, "the front matter is never closed", "end it with a `---` line, or write `***` for a rule");
  }
  if (!closing)
    return fail(closingOffset, "this line neither closes the front matter nor is YAML", "write `---` alone");
  if (yaml.length > LIMITS.frontMatterCharacters) return fail(0, TOO_LONG.cause, TOO_LONG.fix);

  // gray-matter does not call its engine on a block of nothing but comments.
  const { value } = "value" in data ? (data as ParsedYaml) : engine(yaml);
  for (const diagnostic of yamlReport.diagnostics) report.add(diagnostic);
  if (!value) return null;
  if (value.kind !== "map" && value.kind !== "empty") {
    const fix = "write `key: value` lines, with a space after `:`; or write `***` for a rule";
    return fail(1, "the front matter is not a map of keys and values", fix);
  }
  return {
    fields: value.kind === "map" ? value.fields : [],
    commentLines: commentLinesIn(yaml, { file, line }),
    body: after.slice(closing[0].length),
    bodyLine: line + closingOffset + 1,
  };
}

function commentLinesIn(head: string, { file, line }: Place): Word[] {
  return head
    .split("\n")
    .flatMap((text, offset) => (/^\s*#/.test(text) ? [{ text, at: { file, line: line + offset } }] : []));
}

/**
 * The lines above a page's body, with front matter of another form rewritten as YAML, which every tool reads too.
 * Edits work on these. Lines that are YAML already come back as the same array.
 */
export function inYaml(head: readonly string[]): readonly string[] {
  const text = head.join("\n");
  const form = FRONT_MATTER_FORMS.find(({ opening }) => opening.test(text));
  if (!form) return head;
  const { fields } = required(splitOtherForm(form, text, TOP, new Report()), "front matter that has been read");
  return fenced([...form.commentsIn(text), ...yamlLinesFor(fields)]);
}

/** The number of lines up to and including the opening fence, given the lines above a page's body. */
export function openingLineCount(head: readonly string[]): number {
  return head.findIndex((line) => line.includes(FENCE)) + 1;
}

/** The lines of YAML among those above a page's body. */
export function unfenced(head: readonly string[]): string[] {
  const yaml = inYaml(head);
  return yaml.slice(openingLineCount(yaml), -1);
}

export function fenced(yaml: readonly string[]): string[] {
  return [FENCE, ...yaml, FENCE];
}

/** `yaml` ends with a line end. With no YAML, the body stands alone. */
export function withFrontMatter(yaml: string, body: string, lineEnd = "\n"): string {
  return yaml === "" ? body : FENCE + lineEnd + yaml + FENCE + lineEnd + body;
}
