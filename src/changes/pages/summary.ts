// GitBook and mdBook publish only the pages that SUMMARY.md lists, so it changes with them. Its other lines stay as they are.

import {
  type FilePath,
  filePath,
  folderOf,
  foldersAbove,
  foldPath,
  inFolder,
  normalisePath,
  pageNameOf,
} from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { Overlay } from "../../model/overlay.js";
import { isIndexPage, type Page } from "../../model/page.js";
import { decodeVerbatim, encodeLike } from "../../model/text.js";
import { fileOf } from "../../model/tree.js";
import type { WikiModel } from "../../wiki/wiki.js";

/** A line that links to a file of the wiki. `marker` is what starts a list's item, and "" outside a list. */
type Entry = {
  readonly index: number;
  readonly file: FilePath;
  readonly indent: string;
  readonly marker: string;
  /** Where the link's path stands in the line. */
  readonly span: readonly [start: number, end: number];
};

type Summary = { readonly lines: string[]; readonly entries: readonly Entry[]; hrefOf(file: FilePath): string };

const ITEM = /^([ \t]*)((?:[-*+]|\d+[.)])[ \t]+)?/;
const LINK_PATH = /\]\(\s*(?:<([^<>#]*)|((?:[^\s()<#]|\([^\s()]*\))+))/;

/**
 * Lists a new page beside its folder's last one, or below the folder's own. Only pages that `isShown` count, since a
 * place among others would show their group's heading.
 */
export function summaryWithPage(wiki: WikiModel, page: Page, isShown: (other: Page) => boolean): Overlay {
  return editSummary(wiki, ({ lines, entries, hrefOf }) => {
    if (entries.some(({ file }) => file === page.file)) return;
    const shown = new Set(wiki.pages.filter(isShown).map(({ file }) => file));
    const items = entries.filter(({ file, marker }) => marker !== "" && shown.has(file));
    const link = `[${page.title.replace(/[\\[\]<>*_`&{]|%(?=%)|(?<=[%{])%/g, "\\$&").replace(/\s+/g, " ")}](${hrefOf(page.file)})`;
    const place = placeAmong(items, page.file);
    if (!place) return void lines.splice(endOfPreface(lines), 0, "", `- ${link}`, "");
    const { entry, isParent } = place;
    const end = endOfItem(lines, entry);
    const child = isParent ? entries.find(({ index }) => index > entry.index && index < end) : entry;
    const start = child?.marker
      ? child.indent + child.marker
      : entry.indent + " ".repeat(entry.marker.length) + entry.marker;
    lines.splice(end, 0, start + link);
  });
}

/** The entries below the page's move up. */
export function summaryWithoutPage(wiki: WikiModel, page: Page): Overlay {
  return editSummary(wiki, ({ lines, entries }) => {
    for (const entry of entries.filter(({ file }) => file === page.file).reverse()) {
      const below = lines.slice(entry.index + 1, endOfItem(lines, entry));
      const inner = indentOf(below.find((line) => line.trim() !== "") ?? "");
      const raised = below.map((line) => (line.startsWith(inner) ? entry.indent + line.slice(inner.length) : line));
      lines.splice(entry.index, below.length + 1, ...raised);
    }
  });
}

/** Each entry keeps its place and its label. */
export function summaryWithMoves(wiki: WikiModel, moves: readonly { from: FilePath; to: FilePath }[]): Overlay {
  const targets = new Map(moves.map(({ from, to }) => [from, to]));
  return editSummary(wiki, ({ lines, entries, hrefOf }) => {
    for (const { index, file, span } of entries) {
      const [line = "", to] = [lines[index], targets.get(file)];
      if (to !== undefined) lines[index] = line.slice(0, span[0]) + hrefOf(to) + line.slice(span[1]);
    }
  });
}

function editSummary({ repository, paths, writtenFor }: WikiModel, edit: (summary: Summary) => void): Overlay {
  if (!writtenFor?.site.summary) return new Map();
  const { file, base } = writtenFor.site.summary;
  const bytes = repository.read(file);
  const text = decodeVerbatim(bytes);
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  const lines = text.split(/\r?\n/);
  const uncommented = text.replace(/<!--.*?(-->|$)/gs, (comment) => comment.replace(/[^\r\n]/g, " "));
  const entries = uncommented.split(/\r?\n/).flatMap((line, index): Entry[] => {
    const link = LINK_PATH.exec(line);
    const href = link?.[1] ?? link?.[2] ?? "";
    const stored = normalisePath(inFolder(base, decodeOrKeep(href.replace(/\\(\W|_)/g, "$1"))));
    if (!link || href === "" || stored === null) return [];
    const [, indent = "", marker = ""] = ITEM.exec(line) ?? [];
    const end = link.index + link[0].length;
    return [{ index, file: paths.inWiki(stored), indent, marker, span: [end - href.length, end] }];
  });
  // mdBook decodes only `%20`. The editor allows no other character in a name that would end a link.
  const hrefOf = (path: FilePath): string =>
    paths
      .inRepository(path)
      .slice(base === "" ? 0 : base.length + 1)
      .replaceAll(" ", "%20")
      .replace(/[()&]/g, "\\$&");
  edit({ lines, entries, hrefOf });
  const edited = lines.join(lineEnd);
  return new Map(edited === text ? [] : [[paths.inWiki(file), fileOf(encodeLike(bytes, edited))]]);
}

function placeAmong(items: readonly Entry[], file: FilePath): { entry: Entry; isParent: boolean } | undefined {
  const standsFor = (path: FilePath): string => {
    const name = foldPath(pageNameOf(path));
    return isIndexPage(name) ? folderOf(name) : name;
  };
  for (const folder of foldersAbove(filePath(standsFor(file)))) {
    const sibling = items.findLast((each) => folderOf(standsFor(each.file)) === folder);
    const parent = folder === "" ? undefined : items.find((each) => standsFor(each.file) === folder);
    const entry = sibling ?? parent;
    if (entry) return { entry, isParent: !sibling };
  }
  const last = items.at(-1);
  return last && { entry: last, isParent: false };
}

/** The index of the line after an item and all that is below it. */
function endOfItem(lines: readonly string[], { index, indent, marker }: Entry): number {
  let end = index + 1;
  for (let next = end; marker !== "" && next < lines.length; next++) {
    const line = lines[next] ?? "";
    if (line.trim() === "") continue;
    if (indentOf(line).length <= indent.length) break;
    end = next + 1;
  }
  return end;
}

/** Where the first list or group starts. */
function endOfPreface(lines: readonly string[]): number {
  const title = lines.findIndex((line) => line.trim() !== "");
  const first = lines.findIndex((line, index) => /^([-*+]\s|##)/.test(line) || (index > title && line.startsWith("#")));
  return first < 0 ? lines.length : first;
}

function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}
