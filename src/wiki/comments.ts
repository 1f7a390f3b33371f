import { quote, type Report, startOf } from "../base/diagnostic.js";
import type { FilePath, PageName } from "../base/paths.js";
import { filePath, folderOf } from "../base/paths.js";
import { parseLenientDate } from "../base/time.js";
import { textOf } from "../model/fields.js";
import { COMMENTS_PREFIX } from "../model/file-roles.js";
import { splitFrontMatter } from "../model/front-matter.js";
import { DRAFT_FLAGS } from "../model/page.js";
import { SCHEDULE_KEYS } from "../model/schedule.js";
import type { Source } from "../model/source.js";
import { readText } from "../model/text.js";
import { foldKey } from "../model/yaml.js";

const MAX_COMMENT_BYTES = 64 * 1024;

export type PageComment = { readonly author: string; readonly date: Date; readonly body: string };

export function commentPath(page: PageName, id: string): FilePath {
  return filePath(`${COMMENTS_PREFIX}${page}/${id}.md`);
}

/** The page that a comment is on. It is spelt as the comment's folder is, so fold it before comparing. */
export function commentedPage(file: FilePath): PageName {
  return folderOf(file.slice(COMMENTS_PREFIX.length)) as PageName;
}

/** Null after an error. */
export function readComment(source: Source, file: FilePath, report: Report): PageComment | null {
  const text = readText(source, file, MAX_COMMENT_BYTES, report);
  const split = text === null ? null : splitFrontMatter(text, file, report);
  if (!split) return null;
  const fields = new Map(split.fields.map((field) => [foldKey(field.key), field]));
  const rule = ["acl", "owner", ...DRAFT_FLAGS.keys(), ...SCHEDULE_KEYS].flatMap((key) => fields.get(key) ?? [])[0];
  if (rule) {
    const cause = `${quote(rule.key)} has no effect on a comment, which has the readers of its page`;
    report.error(rule.at, "bad-comment", cause, "remove it");
    return null;
  }
  const author = textOf(fields.get("author"), report)?.trim().normalize("NFC");
  const date = parseLenientDate(textOf(fields.get("date"), report) ?? "");
  if (author && date && fields.size === split.fields.length) {
    return { author, date, body: split.body };
  }
  const fix = "in its front matter, write `author: alice` and `date: 2025-03-01T09:30:00Z`";
  report.error(startOf(file), "bad-comment", "a comment needs one author and one date", fix);
  return null;
}
