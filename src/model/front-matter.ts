import matter from "gray-matter";
import { quote, type Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { LIMITS } from "./limits.js";
import { type Field, parseYaml } from "./yaml.js";

export type PageText = {
  readonly fields: readonly Field[];
  readonly body: string;
  /** The line of the file on which the body starts. */
  readonly bodyLine: number;
};

const OPENING = /^[\s\p{Cf}]*---[ \t]*(\S[^\n]*)?(?:\n|$)/u;

/** Null after an error: a page whose rules cannot be read is never published. */
export function splitFrontMatter(text: string, file: FilePath, report: Report): PageText | null {
  const opening = OPENING.exec(text);
  const label = opening?.[1]?.trim() ?? "";
  // Longer rules, and `--- some prose`, are ordinary Markdown. The check of the body looks for rules below them.
  if (!opening || label.startsWith("-") || /^[^:]*\s/.test(label)) return { fields: [], body: text, bodyLine: 1 };

  const line = opening[0].trimEnd().split("\n").length;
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

  // gray-matter runs `---js` through eval, so it is given a plain fence, and an engine that parses nothing.
  const fenced = `---\n${text.slice(opening[0].length)}`;
  const { matter: yaml } = matter(fenced, { engines: { yaml: () => ({}) } });
  const closingOffset = yaml.split("\n").length;
  const after = fenced.slice("---".length + yaml.length);
  const closing = /^\n---[ \t]*(?:\n|$)/.exec(after);
  if (after === "") {
    return fail(0, "the front matter is never closed", "end it with a `---` line, or write `***` for a rule");
  }
  if (!closing)
    return fail(closingOffset, "this line neither closes the front matter nor is YAML", "write `---` alone");
  if (yaml.length > LIMITS.frontMatterCharacters) {
    return fail(
      0,
      `the front matter is over ${LIMITS.frontMatterCharacters} characters`,
      "move the data into the page",
    );
  }

  const value = parseYaml(yaml, { file, line }, report);
  if (!value) return null;
  if (value.kind !== "map" && value.kind !== "empty") {
    const fix = "write `key: value` lines, with a space after `:`; or write `***` for a rule";
    return fail(1, "the front matter is not a map of keys and values", fix);
  }
  return {
    fields: value.kind === "map" ? value.fields : [],
    body: after.slice(closing[0].length),
    bodyLine: line + closingOffset + 1,
  };
}
