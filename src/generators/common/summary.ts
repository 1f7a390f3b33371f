// SUMMARY.md, the table of contents of mdBook and GitBook.

import MarkdownIt, { type Token } from "markdown-it";
import { quote, Report } from "../../base/diagnostic.js";
import { type FilePath, folderOf } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import { stripComments, withoutLeftoverComments } from "../../markdown/comments.js";
import { linesOf, numberAt } from "../../markdown/lines.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { MenuItem } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { pathFrom } from "./settings-file.js";
import { reportInheritedRules } from "./unread-keys.js";

export type Summary = {
  readonly menu: readonly MenuItem[];
  /** Each file that it names, in order, with its first entry. */
  readonly files: ReadonlyMap<FilePath, SummaryEntry>;
};

export type SummaryEntry = {
  /** The link's text. The menu shows the link's title instead, if it has one. */
  readonly text: string;
  /** The entry in whose list it stands, if that names a file. */
  readonly parent?: FilePath;
  /** The heading above it, and the id of that heading's anchor. */
  readonly group?: { readonly label: string; readonly id?: string };
  /** The id of an anchor on its own line. */
  readonly id?: string;
};

/** A section, or a link behind what would be a comment elsewhere. */
const UNREAD_MARK = /^[\s>]*(?::{2,} ?only\b|\[!only\b|(?:\/\/|<!?[-–—]).*\]\()/i;

type Line = { readonly text: string; readonly href?: string; readonly title?: string; readonly id?: string };
type Entry = Line & { readonly isHeading?: true; readonly below: Entry[] };

/** Paths start at `base`. After an error it names nothing. */
export function readSummary(repository: Source, file: FilePath, report: Report, base = folderOf(file)): Summary {
  const text = entriesIn(readText(repository, file, LIMITS.settingsBytes, report) ?? "", file, report);
  const files = new Map<FilePath, SummaryEntry>();

  const itemsOf = (entries: readonly Entry[], around: Pick<SummaryEntry, "parent" | "group">): MenuItem[] =>
    entries.flatMap(({ text, href = "", title, id, isHeading, below }): MenuItem[] => {
      const label = title ?? text;
      if (/^([a-z][\w+.-]*:|\/\/)/i.test(href)) return [{ kind: "link", label, url: href }, ...itemsOf(below, around)];
      const path = decodeOrKeep(href.replace(/#.*/s, ""));
      const named = path === "" ? null : pathFrom(base, path);
      if (named === null) {
        const items = itemsOf(below, isHeading ? { group: { label, ...(id && { id }) } } : around);
        return items.length > 0 ? [{ kind: "group", label, items }] : [];
      }
      if (!files.has(named)) files.set(named, { text, ...around, ...(id && { id }) });
      const items = itemsOf(below, { ...around, parent: named });
      return [{ kind: "page", file: named, ...(label && { label }), ...(items.length > 0 && { items }) }];
    });

  return { menu: itemsOf(outlineOf(new MarkdownIt({ html: true }).parse(text, {})), {}), files };
}

/** Without front matter, comments and conditions, even where the parser would not take those for such. */
function entriesIn(text: string, file: FilePath, report: Report): string {
  // A first `---` may well be a line between two parts.
  const { fields = [], body = text, bodyLine = 1 } = splitFrontMatter(text, file, new Report()) ?? {};
  reportInheritedRules(fields, [], "in a menu", report);
  const uncommented = body.replace(/<!--.*?(?:-->|$)/gs, (comment) => comment.replace(/[^\n]/g, ""));
  const { lines } = stripComments(linesOf(uncommented, bodyLine), { links: "github", generator: "gitbook" });
  const shown = withoutLeftoverComments(lines.text);
  for (const [index, line] of shown.entries()) {
    if (!UNREAD_MARK.test(line)) continue;
    const cause = `${quote(line.trim())} hides nothing in a menu, so its pages would be published`;
    const fix = "give those pages an `acl`, or put their lines between `<!--` and `-->`";
    report.error({ file, line: numberAt(lines, index) }, "stray-block", cause, fix);
  }
  return shown.join("\n");
}

function outlineOf(tokens: readonly Token[]): Entry[] {
  const top: Entry[] = [];
  let section = top;
  /** For each list item that is open, its entry, once that has been seen. */
  const open: (Entry | undefined)[] = [];
  let isFirst = true;
  for (const [index, token] of tokens.entries()) {
    if (token.type === "list_item_open") open.push(undefined);
    else if (token.type === "list_item_close") open.pop();
    else if (token.type === "hr" && open.length === 0) section = top;
    if (token.type !== "inline") continue;

    const [words, ...links] = textsOf(token.children ?? []);
    const opening = tokens[index - 1];
    if (opening?.type === "heading_open" && open.length === 0) {
      // A first-level heading at the start is the file's own title.
      if (!isFirst || opening.tag !== "h1") {
        section = [];
        top.push({ ...words, isHeading: true, below: section });
      }
    } else if (open.length === 0) section.push(...links.map((link) => ({ ...link, below: [] })));
    else if (!open.at(-1)) {
      const entry = { ...(links[0] ?? words), ...(words.id && { id: words.id }), below: [] };
      (open.findLast((each) => each !== undefined)?.below ?? section).push(entry);
      open[open.length - 1] = entry;
    }
    isFirst = false;
  }
  return top;
}

/** All the text of a heading or paragraph, and then each of its links. */
function textsOf(tokens: readonly Token[]): [Line, ...Line[]] {
  const links: Line[] = [];
  let text = "";
  let id: string | undefined;
  let link: { readonly token: Token; readonly start: number } | undefined;
  for (const token of tokens) {
    if (token.type === "text" || token.type === "code_inline") text += token.content;
    else if (token.type === "softbreak") text += " ";
    else if (token.type === "html_inline") id ??= /^<a\s[^>]*?\bid=["']([^"']*)/.exec(token.content)?.[1];
    else if (token.type === "link_open") link = { token, start: text.length };
    else if (token.type === "link_close" && link) {
      const [href, title] = ["href", "title"].map((name) => String(link?.token.attrGet(name) ?? ""));
      links.push({ text: text.slice(link.start).trim(), ...(href && { href }), ...(title && { title }) });
    }
  }
  return [{ text: text.trim(), ...(id && { id }) }, ...links];
}
