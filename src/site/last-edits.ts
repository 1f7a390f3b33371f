// Who last changed each page, for each of its audiences. A commit to a section counts only for that section's readers.

import { allOf, type Guard } from "../acl/guard.js";
import { whileOpen } from "../acl/timed.js";
import { entryOf } from "../base/collections.js";
import { foldName } from "../base/names.js";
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
import { splitNames } from "../wiki/sections.js";
import type { RenderedPassage } from "./passages.js";
import { showsProperties } from "./properties.js";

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
  /** The index of the version to look at next. */
  next: number;
};

export function lastEdits(passages: readonly RenderedPassage[], history: GitHistory, settings: Settings): LastEdits {
  const all = passages.map(
    (passage): Search => ({ page: passage.page, undated: audiencesOf(passage), found: [], next: 0 }),
  );
  const versionsOf = ({ page }: Search): readonly PageVersion[] => history.versions.get(page.file) ?? [];
  // Most pages need only their newest version. Each round reads twice as many, so the rest take few runs of git.
  for (let [open, count] = [all, 1]; open.length > 0; count *= 2) {
    const batch = (search: Search): readonly PageVersion[] =>
      versionsOf(search).slice(search.next, search.next + count);
    const blobs = history.read(
      open.flatMap(batch).flatMap(({ before, after }) => (before && after ? [before, after] : [])),
    );
    for (const search of open) {
      const textsAt = (id: string): ByAudience<string> =>
        textsOf(readOldPage(search.page.file, blobs.get(id), settings), settings);
      for (const { before, after, time, author } of batch(search)) {
        if (after === null || search.undated.size === 0) continue;
        const [older, newer] = before === null ? [] : [textsAt(before), textsAt(after)];
        for (const [audience, readers] of search.undated) {
          if (older && older.get(audience) === newer?.get(audience)) continue;
          search.found.push({ time, author, readers });
          search.undated.delete(audience);
        }
      }
      search.next += count;
    }
    open = open.filter((search) => search.undated.size > 0 && search.next < versionsOf(search).length);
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
  const shown = showsProperties(settings) ? page.own.map(({ key, value }) => [key, toPlain(value)]) : tagsOf(page);
  const texts: ByAudience<string> = new Map([["", JSON.stringify([page.title, shown])]]);
  const add = ({ lines, sections }: Passage, audience: string): void => {
    const text = withoutLeftoverComments(lines.text)
      .map((line) => line.trimEnd())
      .filter((line) => /[^\s>]/.test(line));
    texts.set(audience, `${texts.get(audience) ?? ""}\n${text.join("\n")}`);
    for (const section of sections) add(section, innerAudience(audience, section.names));
  };
  add(readBody(linesOf(page.body, page.bodyLine), settings).passage, "");
  return texts;
}
