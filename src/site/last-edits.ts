// Who last changed each page, for each of its audiences. A commit to a section counts only for that section's readers.

import { allOf, type Guard } from "../acl/guard.js";
import { whileOpen } from "../acl/timed.js";
import { entryOf } from "../base/collections.js";
import { foldName } from "../base/names.js";
import { type FilePath, filePath } from "../base/paths.js";
import { BEGINNING, END } from "../base/time-window.js";
import { withoutLeftoverComments } from "../markdown/comments.js";
import { linesOf } from "../markdown/lines.js";
import type { Passage } from "../markdown/passages.js";
import { readBody } from "../markdown/read-body.js";
import type { GitHistory, PageVersion } from "../model/git-history.js";
import type { Page } from "../model/page.js";
import { tagsOf } from "../model/properties.js";
import type { Settings } from "../model/settings.js";
import { toPlain } from "../model/yaml.js";
import { readOldPage } from "../wiki/old-page.js";
import { syntaxOfPage } from "../wiki/page-syntax.js";
import { splitNames } from "../wiki/sections.js";
import { Moves } from "./moves.js";
import type { RenderedPassage } from "./passages.js";
import { isShownProperty, showsProperties } from "./properties.js";

/** Texts are compared under one name, since a page's title may come from its file's. */
const ANY_FILE = filePath("page.md");

type LastEdit = Pick<PageVersion, "time" | "author"> & { readonly readers: Guard };

/** For each page, the last change that each of its audiences can see, newest first. */
export type LastEdits = ReadonlyMap<Page, readonly LastEdit[]>;

/** An audience is the readers of a passage. Its key is the names of the sections around it, or "" for the page's own. */
type ByAudience<Value> = Map<string, Value>;

/** The walk back through one page's versions. */
type Search = {
  readonly page: Page;
  /** The audiences whose last change is not found yet. */
  readonly undated: ByAudience<Guard>;
  readonly found: LastEdit[];
  /** The versions that are yet to be looked at, newest first. After a move they are those of the old file. */
  versions: readonly PageVersion[];
};

export function lastEdits(passages: readonly RenderedPassage[], history: GitHistory, settings: Settings): LastEdits {
  const all = passages.map((passage): Search => {
    const { page } = passage;
    return { page, undated: audiencesOf(passage), found: [], versions: history.versions.get(page.file) ?? [] };
  });
  let blobs: ReadonlyMap<string, Uint8Array> = new Map();
  const textsIn = (file: FilePath, id: string): ByAudience<string> =>
    textsOf(readOldPage(file, blobs.get(id), settings), settings);
  const moves = new Moves(history, (id) => textsIn(ANY_FILE, id).get("") ?? id);
  // Most pages need only their newest version. Each round reads twice as many, so the rest take few runs of git.
  for (let [open, count] = [all, 1]; open.length > 0; count *= 2) {
    const batch = open.flatMap(({ versions }) => versions.slice(0, count));
    const edited = batch.flatMap(({ before, after }) => (before && after ? [before, after] : []));
    blobs = history.read([...edited, ...moves.blobsFor(batch)]);
    for (const search of open) {
      const { file } = search.page;
      const versions = search.versions.slice(0, count);
      search.versions = search.versions.slice(count);
      for (const version of versions) {
        if (version.after === null || search.undated.size === 0) continue;
        const origin = moves.originOf(file, version);
        const before = origin?.blob ?? version.before;
        const [older, newer] = before === null ? [] : [textsIn(file, before), textsIn(file, version.after)];
        for (const [audience, readers] of search.undated) {
          if (older && older.get(audience) === newer?.get(audience)) continue;
          search.found.push({ time: version.time, author: version.author, readers });
          search.undated.delete(audience);
        }
        if (!origin) continue;
        search.versions = origin.earlier();
        break;
      }
    }
    open = open.filter(({ undated, versions }) => undated.size > 0 && versions.length > 0);
  }
  return new Map(all.map(({ page, found }) => [page, found]));
}

/** For lists of what is new: once a page is published, an edit from before its `publish_at` counts from then. */
export function datedByPublication({ schedule }: Page, edits: readonly LastEdit[]): LastEdit[] {
  const from = schedule?.window.from ?? BEGINNING;
  const [time, published] = [Math.floor(from / 1000), whileOpen([{ from, until: END }])];
  return edits.flatMap((edit) =>
    edit.time < time ? [{ ...edit, time, readers: allOf([edit.readers, published]) }, edit] : edit,
  );
}

function innerAudience(audience: string, names: string): string {
  return `${audience}\n${splitNames(foldName(names)).sort().join()}`;
}

function audiencesOf(passage: RenderedPassage, audience = "", found: ByAudience<Guard> = new Map()): ByAudience<Guard> {
  found.set(audience, passage.readers);
  passage.sections.forEach((inner, index) => {
    audiencesOf(inner, innerAudience(audience, entryOf(passage.source.sections, index).names), found);
  });
  return found;
}

/** What each audience reads. Rules and comments are no part of it, nor are the blank lines around a section. */
function textsOf(page: Page | null, settings: Settings): ByAudience<string> {
  if (!page) return new Map();
  const shown = showsProperties(settings)
    ? page.own.filter(isShownProperty).map(({ key, value }) => [key, toPlain(value)])
    : [];
  const texts: ByAudience<string> = new Map([["", JSON.stringify([page.title, tagsOf(page), shown])]]);
  const add = ({ lines, sections }: Passage, audience: string): void => {
    const text = withoutLeftoverComments(lines.text)
      .map((line) => line.trimEnd())
      .filter((line) => /[^\s>]/.test(line));
    texts.set(audience, `${texts.get(audience) ?? ""}\n${text.join("\n")}`);
    for (const section of sections) add(section, innerAudience(audience, section.names));
  };
  add(readBody(linesOf(page.body, page.bodyLine), syntaxOfPage(page, settings)).passage, "");
  return texts;
}
