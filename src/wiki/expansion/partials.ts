// A file that is no page, read so that it can become a part of one.

import { quote, Report } from "../../base/diagnostic.js";
import { type FilePath, pageExtensionOf } from "../../base/paths.js";
import { linesOf } from "../../markdown/lines.js";
import type { Passage } from "../../markdown/passages.js";
import { readBody } from "../../markdown/read-body.js";
import { textAsPassage } from "../../markdown/splice.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { isRestriction } from "../../model/page.js";
import type { Field } from "../../model/yaml.js";
import { checkSections } from "../sections.js";
import { spillsIn } from "../strays/callouts.js";
import { straysInKeys } from "../strays/keys.js";
import { strayContextOf } from "../strays/report.js";
import type { IncludingWiki } from "./included-files.js";

export function isMarkdown(file: FilePath): boolean {
  return pageExtensionOf(file) !== "";
}

/** Without its front matter and comments. */
export function readPartial(file: FilePath, text: string, wiki: IncludingWiki, report: Report): Passage {
  const split = isMarkdown(file) ? splitFrontMatter(text, file, report) : { fields: [], body: text, bodyLine: 1 };
  if (!split) return textAsPassage("");
  const context = strayContextOf(wiki);
  // An include keeps a tool's other forms of front matter as text, but their author meant them as keys.
  const keys = isMarkdown(file) ? splitFrontMatter(text, file, new Report(), wiki.settings.generator)?.fields : [];
  const isCondition = ({ key }: Field): boolean => key === "if" && context.toolKeys?.has(key) === true;
  for (const { key, at } of (keys ?? []).filter((field) => isRestriction(field) || isCondition(field))) {
    const cause = `${quote(key)} has no effect here, since this file is no page, and the pages that include it would show it`;
    report.error(
      at,
      "restricted-partial",
      cause,
      "put its text between `::: only hr` and `:::`, or restrict those pages",
    );
  }
  const body = readBody(linesOf(split.body, split.bodyLine), wiki.settings);
  checkSections({ ...split, file }, body, wiki.settings.links, context.people.isPrincipal, report);
  const lines = text.split("\n");
  const strays = [
    ...straysInKeys(
      split.fields.filter((field) => !isRestriction(field)),
      context,
    ),
    ...spillsIn(body.passage, (line) => lines[line - 1]).map((stray) => ({ ...stray, at: { file, line: stray.line } })),
  ];
  for (const { kind, at, code, cause, fix } of strays) {
    if (kind === "near-miss" || kind === "restriction") report.error(at, code, cause, fix);
  }
  return body.passage;
}
