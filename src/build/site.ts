import type { Guard } from "../acl/guard.js";
import { foldPath } from "../acl/names.js";
import { readAddress } from "../markdown/address.js";
import { TooComplex } from "../markdown/document.js";
import { Renderer } from "../markdown/render.js";
import { type Diagnostic, Report, startOf } from "../wiki/diagnostic.js";
import { LIMITS, mebibytes } from "../wiki/limits.js";
import { checkServable, type Page, reportUrlClash } from "../wiki/page.js";
import type { Source } from "../wiki/source.js";
import { readWiki, type WikiModel } from "../wiki/wiki.js";
import { foldKey, type Value } from "../wiki/yaml.js";
import { Linker, type Passage } from "./linker.js";
import type { Segment } from "./segments.js";
import { Theme } from "./theme.js";

export type BuiltPage = { readonly page: Page; readonly content: readonly Segment[] };

/** A wiki that has no errors, rendered and linked, but not yet laid out or written. */
export type Site = {
  readonly wiki: WikiModel;
  readonly theme: Theme;
  readonly pages: readonly BuiltPage[];
  /** Each published file, and who may fetch it. */
  readonly attachments: ReadonlyMap<string, Guard>;
  readonly warnings: readonly Diagnostic[];
};

export type Progress = (stage: string, done: number, total: number) => void;

const KEYS_THAT_NAME_FILES = ["attachments", "cover", "image"];
const PAGES_BETWEEN_PAUSES = 50;

/** Rejects with a `WikiError` if the wiki has errors. */
export async function prepareSite(source: Source, progress?: Progress): Promise<Site> {
  const report = new Report();
  const wiki = readWiki(source, report);
  const theme = new Theme(wiki, report);
  const renderer = new Renderer(wiki.settings.links);
  // Rules with errors in them would give false warnings about who sees what.
  const linker = new Linker(wiki, report.failed ? new Report() : report);
  const pages: BuiltPage[] = [];
  for (const page of wiki.pages) {
    const passage = { page, readers: wiki.rules.guard(page.name, "read") };
    pages.push({ page, content: renderPassage(passage, renderer, linker, report) });
    referFromFrontMatter(passage, linker);
    if (pages.length % PAGES_BETWEEN_PAUSES > 0) continue;
    progress?.("Rendering", pages.length, wiki.pages.length);
    // Lets Ctrl-C through.
    await new Promise(setImmediate);
  }
  const attachments = linker.attachments();
  checkAttachments(wiki, attachments.keys(), report);
  report.throwIfFailed();
  return { wiki, theme, pages, attachments, warnings: report.diagnostics };
}

function renderPassage(passage: Passage, renderer: Renderer, linker: Linker, report: Report): Segment[] {
  const { file, body, bodyLine } = passage.page;
  try {
    return renderer
      .render(body)
      .pieces.flatMap((piece) => (typeof piece === "string" ? piece : linker.link(piece, passage)));
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    report.error(
      { file, line: bodyLine + error.line },
      "too-deep",
      error.message,
      "close the tags, or flatten the page",
    );
    return [];
  }
}

function referFromFrontMatter(passage: Passage, linker: Linker): void {
  const refer = (value: Value): void => {
    if (value.kind === "list") value.items.forEach(refer);
    if (value.kind !== "text" || value.text.trim() === "") return;
    const inBrackets = /^!?\[\[([^|\]]+).*\]\]$/.exec(value.text.trim())?.[1];
    const address = readAddress({ attribute: "src", value: inBrackets ?? value.text, wiki: !!inBrackets, line: 0 });
    if (address !== null && typeof address !== "string" && address.target) linker.resolve(address, passage, value.at);
  };
  for (const { key, value } of passage.page.own) if (KEYS_THAT_NAME_FILES.includes(foldKey(key))) refer(value);
}

function checkAttachments({ pages, source }: WikiModel, files: Iterable<string>, report: Report): void {
  const claimed = new Map(pages.map(({ name, file }) => [foldPath(name), file]));
  for (const file of files) {
    const rival = claimed.get(foldPath(file));
    if (rival === undefined) claimed.set(foldPath(file), file);
    else reportUrlClash(file, rival, report);
    checkServable(file, file, report);
    const size = source.size(file);
    if (size <= LIMITS.attachmentBytes) continue;
    const cause = `the file is ${mebibytes(size)}, and the limit is ${mebibytes(LIMITS.attachmentBytes)}`;
    report.error(startOf(file), "too-large", cause, "keep it elsewhere, and link to it there");
  }
}
