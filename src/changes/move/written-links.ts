// Where a page's links stand in its file. The parser keeps no positions, so a mark is put wherever an address could
// start, and the page is rendered. A mark that comes out inside a reference was at one, and not in code or a comment.

import { ANYONE } from "../../acl/guard.js";
import { entryOf, groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { unescapeHtml } from "../../base/html.js";
import { decodeOrKeep } from "../../base/url.js";
import type { Reference } from "../../markdown/document.js";
import type { Renderer } from "../../markdown/render.js";
import type { Page } from "../../model/page.js";
import { fileOf, treeSource } from "../../model/tree.js";
import { renderPassage, surroundingsOf } from "../../site/passages.js";
import { readPage } from "../../wiki/pages.js";
import { bodyOf, readPassage } from "../../wiki/sections.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { frontMatterLinksOf, linksOn, type PageLink } from "./page-links.js";
import { withEdits } from "./text-edits.js";

/** One address in a file. That of a link definition has a use for each link that it serves. */
export type WrittenLink = {
  /** Where the address starts. */
  readonly from: number;
  readonly uses: readonly [PageLink, ...PageLink[]];
  /** What another tool's helper, such as `{% link %}`, puts before the address. */
  readonly prefix: string;
  readonly isInHelper: boolean;
  readonly isInFrontMatter: boolean;
};

const HELPER = /\{%-?\s{0,10}(?:link|post_url)\s{1,10}["']?|\{\{[<%]\s{0,10}(?:rel)?ref\s{1,10}["'`]?/g;
/** Each ends where an address may start. */
const BEFORE_ADDRESS = [
  /\[\[[ \t]*/g,
  /\|(?<=\[\[[^[\]|\n]{1,1000}\|)[ \t]*/g,
  /\]\(\s{0,100}<?/g,
  /\]:\s{1,100}<?|\]:<?/g,
  /\b(?:href|src|srcset|poster|data|cite|longdesc|url|link|to|file|path)\s{0,10}=\s{0,10}["']?/gi,
  /\d[wx],\s{0,100}/g,
  HELPER,
  /\{\{-?\s{0,10}["']|url\s{0,10}-?\}\}(?=\/)|\b(?:from |require\(|useBaseUrl\()["']/g,
];
const BEFORE_VALUE = /^(?:[ \t]*- +|[\w-]+ *[:=] *\[? *)["']?|,(?<=^[\w-]+ *[:=] *\[[^[\n]{0,1000},) *["']?/gm;
/** The mark goes after any `../`. A full URL is left to the redirect. */
const ADDRESS_START = /(?![a-z][a-z\d+.-]*:\/\/|mailto:|\/\/|[\s#"'<>{[\])|]|$)[./]*/iy;
const MAX_ADDRESS_CHARACTERS = 2000;

/** `text` is the page's file, with its own line ends. */
export function writtenLinksIn(text: string, page: Page, wiki: WikiModel, renderer: Renderer): WrittenLink[] {
  let word = "gatefoldmark";
  while (text.includes(word)) word += "x";
  const marks = new RegExp(`${word}(\\d+)z`, "g");
  const head = text.split(/(?<=\n|\r(?![\r\n]))/, page.bodyLine - 1);
  const linkLines = new Set(frontMatterLinksOf(page, renderer.options).map(({ line }) => line));
  // A mark in any other line of the front matter could make it unreadable.
  const frontMatter = head.map((line, index) => (linkLines.has(index + 1) ? line : line.replace(/./g, " "))).join("");
  const starts = addressStarts(frontMatter + text.slice(frontMatter.length), frontMatter);
  const helpers = new Set(Array.from(text.matchAll(HELPER), (match) => match.index + match[0].length));
  const marked = withEdits(
    text,
    starts.map(({ markAt }, number) => ({ from: markAt, to: markAt, text: `${word}${number}z` })),
  );

  const found = linksInText(marked, page, wiki, renderer).flatMap(({ reference, within }) => {
    const [mark] = reference.target.matchAll(marks);
    if (!mark) return [];
    const { from, markAt } = entryOf(starts, Number(mark[1]));
    const prefix = reference.target.slice(0, Math.max(0, mark.index - (markAt - from)));
    const [target = "", fragment = "", typed] = [reference.target, reference.fragment, reference.typed].map((part) =>
      part?.replace(marks, ""),
    );
    return { from, prefix, link: { reference: { ...reference, target, fragment, typed }, within } };
  });
  return Array.from(
    groupBy(found, ({ from }) => from).values(),
    ([{ from, prefix, link }, ...others]): WrittenLink => ({
      from,
      prefix,
      uses: [link, ...others.map((other) => other.link)],
      isInHelper: helpers.has(from),
      isInFrontMatter: from < frontMatter.length,
    }),
  );
}

/** Where the text from `from` on has spelt `path`, with whatever escapes. */
export function endOfPath(text: string, from: number, path: string, syntax: Reference["syntax"]): number | undefined {
  if (syntax === "wiki") return text.startsWith(path, from) ? from + path.length : undefined;
  const ends = text.slice(from, from + MAX_ADDRESS_CHARACTERS).matchAll(/[\s#?)>"'`,\]%}]|$/g);
  for (const { index } of ends) {
    const unescaped = unescapeHtml(text.slice(from, from + index).replace(/\\([!-/:-@[-`{-~])/g, "$1"));
    if (decodeOrKeep(unescaped).replaceAll("\\", "/") === path) return from + index;
  }
  return undefined;
}

function addressStarts(text: string, frontMatter: string): { from: number; markAt: number }[] {
  const matches = [
    ...BEFORE_ADDRESS.flatMap((pattern) => [...text.matchAll(pattern)]),
    ...frontMatter.matchAll(BEFORE_VALUE),
  ];
  return [...new Set(matches.map((match) => match.index + match[0].length))].flatMap((from) => {
    ADDRESS_START.lastIndex = from;
    return ADDRESS_START.test(text) ? { from, markAt: ADDRESS_START.lastIndex } : [];
  });
}

/** The links of a page, if its file held this text. */
export function linksInText(text: string, original: Page, wiki: WikiModel, renderer: Renderer): PageLink[] {
  const { settings, rules } = wiki;
  const report = new Report();
  const source = treeSource(new Map([[original.file, fileOf(new TextEncoder().encode(text))]]));
  const read = readPage(source, original.file, settings, report);
  if (!read) return [];
  // The marks must not change whom its sections are for, as they would in the name of its owner.
  const page = { ...original, own: read.own, body: read.body, bodyLine: read.bodyLine };
  const passage = readPassage(page, rules, settings, report, bodyOf(page, settings, wiki.expansionOf(page)?.passage));
  const rendered = renderPassage(
    { page, source: passage, readers: ANYONE },
    surroundingsOf(page, settings),
    renderer,
    report,
  );
  return linksOn(rendered, renderer.options);
}
