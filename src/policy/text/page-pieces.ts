import { ANYONE, anyOf, type Guard } from "../../acl/guard.js";
import { Report } from "../../base/diagnostic.js";
import { type Comment, holdsSection } from "../../markdown/comments.js";
import { linesOf } from "../../markdown/lines.js";
import { readBody } from "../../markdown/read-body.js";
import { sectionDefinitionsIn } from "../../markdown/section-definitions.js";
import { unfenced } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import { foldKey, type Value } from "../../model/yaml.js";
import { yamlCommentsIn } from "../../model/yaml-comments.js";
import { showsProperties } from "../../site/properties.js";
import { syntaxOfPage } from "../../wiki/page-syntax.js";
import { passagesOf } from "../page-passages.js";
import type { Snapshot } from "../snapshot.js";
import type { PieceKind, TextPiece } from "./pieces.js";

/** The keys that every reader is shown, even where properties are not. */
const SHOWN_KEYS = ["title", "tags", "tag", "aliases", "alias"];
/** These are written for the page's readers, and are often copied into a list of pages. */
const SUMMARY_KEYS = ["description", "subtitle"];

/** The page's own text comes first. Its `acl`, `owner` and flags are rules, and no text. */
export function piecesOfPage(snapshot: Snapshot, page: Page): TextPiece[] {
  const piece = (kind: PieceKind, line: number, text: string, within: Guard = ANYONE): TextPiece => ({
    kind,
    file: page.file,
    line,
    page,
    within,
    text: () => text,
  });
  const { settings } = snapshot.wiki;
  const body = linesOf(page.body, page.bodyLine);
  const bodyLines = (first: number, last: number): string[] =>
    body.text.slice(first - page.bodyLine, last + 1 - page.bodyLine);
  const { passage, comments, lineComments } = readBody(body, syntaxOfPage(page, settings));
  const passages = passagesOf(snapshot, page);
  const guardsByLine = new Map(
    passages.flatMap(({ lines, within, section }) =>
      section ? [section.line, ...lines.numbers, section.lastLine].map((line) => [line, within] as const) : [],
    ),
  );
  const withinAt = (line: number): Guard => guardsByLine.get(line) ?? ANYONE;

  // The passages still hold these lines, for the parser.
  const definitions = sectionDefinitionsIn(passage).filter(({ usedBy }) => usedBy.length > 0);
  const unshown = new Set([
    ...definitions.flatMap(({ lines }) => lines.numbers),
    ...lineComments.flatMap(({ line, lastLine }) => bodyLines(line, lastLine).map((_, index) => line + index)),
  ]);

  const fields = page.own.map((field) => {
    const key = foldKey(field.key);
    const isShown = showsProperties(settings) || SHOWN_KEYS.includes(key) || SUMMARY_KEYS.includes(key);
    const text = sentencesOf(field.key, field.value).map((each) => (key === "title" ? `# ${each}` : each));
    return piece(isShown ? "page" : "front-matter", field.at.line, text.join("\n"));
  });
  return [
    ...passages.map(({ lines, within, section }) => {
      const shown = lines.text.filter((_, index) => !unshown.has(lines.numbers[index] ?? 0));
      return piece(section ? "section" : "page", section?.line ?? 1, shown.join("\n"), within);
    }),
    ...fields,
    ...definitions.map(({ lines: { text, numbers }, usedBy }) =>
      piece("link-definition", numbers[0] ?? 1, text.join("\n"), anyOf(usedBy.map(({ line }) => withinAt(line)))),
    ),
    ...comments.map((comment) => {
      const text = wholeComment(comment, bodyLines);
      const kind = holdsSection({ text }) ? "commented-section" : "hidden-comment";
      return piece(kind, comment.line, text, withinAt(comment.line));
    }),
    ...lineComments.map(({ opening, line, lastLine }) => {
      const text = bodyLines(line, lastLine).join("\n");
      const inside = text.slice(text.indexOf(opening) + opening.length).replace(/^\s*#/, "");
      return piece("hidden-comment", line, inside, withinAt(line));
    }),
    ...commentsInFrontMatter(snapshot, page).map(([line, text]) => piece("hidden-comment", line, text)),
  ];
}

/** A comment's `text` lacks the sections inside it. */
function wholeComment({ text, line, lastLine }: Comment, bodyLines: (first: number, last: number) => string[]): string {
  if (lastLine === line) return text;
  const parts = text.split("\n");
  return [parts[0], ...bodyLines(line + 1, lastLine - 1), parts.at(-1)].join("\n");
}

/** A short value means little without its key. */
function sentencesOf(key: string, value: Value): string[] {
  if (value.kind === "map") return value.fields.flatMap((field) => sentencesOf(field.key, field.value));
  if (value.kind === "list") return value.items.flatMap((item) => sentencesOf(key, item));
  if (value.kind === "empty") return [];
  return [value.text.split(/\s+/).length > 2 ? value.text : `${key}: ${value.text}`];
}

function commentsInFrontMatter({ wiki }: Snapshot, { file, bodyLine }: Page): [line: number, text: string][] {
  const text = bodyLine > 1 ? readText(wiki.source, file, LIMITS.pageBytes, new Report()) : null;
  const yaml = unfenced(text?.split("\n", bodyLine - 1) ?? []);
  if (!yaml.some((line) => line.includes("#"))) return [];
  const firstLine = Math.max(1, bodyLine - 1 - yaml.length);
  return Array.from(yamlCommentsIn(yaml), ([index, comment]) => [firstLine + index, comment.replace(/^#+/, "")]);
}
