// The catalogue's tags, edits and summaries, as one visitor sees them.

import { entryOf, lazy } from "../../src/base/collections.js";
import { required } from "../../src/base/invariant.js";
import { tagKey } from "../../src/base/url.js";
import {
  type EditRow,
  type PackedEdit,
  type PackedTag,
  summariesPerRun,
  unpackEdit,
  unpackTag,
} from "../../src/format/catalogue.js";
import { cachedReader } from "../unfiltered/storage.js";
import { type LazyList, mapLazily } from "./lazy-list.js";
import { isListed } from "./node.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";

const decoder = new TextDecoder();
/** Parsed JSON takes about three times its size. */
const jsonReader = <Table>() =>
  cachedReader<Table>(
    (bytes) => JSON.parse(decoder.decode(bytes)),
    (_, length) => length * 2,
  );

const readTags = jsonReader<PackedTag[]>();
const readEdits = jsonReader<PackedEdit[]>();
const readSummaries = jsonReader<string[]>();

export type VisibleTag = { readonly key: string; readonly label: string; readonly pages: LazyList<VisiblePage> };

/** A page tagged `a/b` is under `a` too, and a tag is spelt as its first visible use spells it. */
export async function visibleTags(scope: Scope): Promise<VisibleTag[]> {
  type Tag = { readonly label: string; readonly pages: Set<number> };
  const byKey = new Map<string, Tag>();
  const bySpelling = new Map<string, Tag[]>();
  const tagsAlong = (typed: string): Tag[] =>
    typed.split("/").flatMap((_, index, steps) => {
      const label = steps.slice(0, index + 1).join("/");
      const key = tagKey(label);
      if (key !== "" && !byKey.has(key)) byKey.set(key, { label, pages: new Set() });
      return byKey.get(key) ?? [];
    });
  for (const stored of await readTags(scope, scope.index.manifest.catalogue.tags)) {
    const { tag, page, guard } = unpackTag(stored);
    if (!scope.viewer.passes(guard) || !isListed(scope, page, "lists")) continue;
    const along = bySpelling.get(tag) ?? tagsAlong(tag);
    bySpelling.set(tag, along);
    for (const { pages } of along) pages.add(page);
  }
  const pageAt = (number: number): VisiblePage => VisiblePage.at(scope, number);
  const { ranks } = scope.index.manifest.navigation;
  return Array.from(byKey, ([key, { label, pages }]) => {
    const inOrder = lazy(() => [...pages].sort((a, b) => entryOf(ranks, a) - entryOf(ranks, b)));
    return {
      key,
      label,
      pages: { length: pages.size, slice: (start, end) => inOrder().slice(start, end).map(pageAt) },
    };
  });
}

export type VisibleEdit = { readonly page: VisiblePage; readonly time: number; readonly author: string };

/** Of each page, the last edit that changed something that the visitor may read. */
export type VisibleEdits = {
  timeOf(page: VisiblePage): number | undefined;
  newestFirst(): LazyList<VisibleEdit>;
};

export async function visibleEdits(scope: Scope): Promise<VisibleEdits> {
  const byPage = new Map<number, EditRow>();
  for (const stored of await readEdits(scope, scope.index.manifest.catalogue.changes)) {
    const edit = unpackEdit(stored);
    if (!byPage.has(edit.page) && scope.viewer.passes(edit.guard) && isListed(scope, edit.page, "lists"))
      byPage.set(edit.page, edit);
  }
  return {
    timeOf: (page) => byPage.get(VisiblePage.numberOf(page))?.time,
    newestFirst: () =>
      mapLazily(
        [...byPage.values()].sort((a, b) => b.time - a.time),
        ({ page, time, author }) => ({ page: VisiblePage.at(scope, page), time, author }),
      ),
  };
}

/** Loads the summaries of these pages. A summary is made from what all of a page's readers see, and may be empty. */
export async function summariesOf(scope: Scope, pages: readonly VisiblePage[]): Promise<(page: VisiblePage) => string> {
  const { manifest } = scope.index;
  const size = summariesPerRun(manifest.pages.length);
  const runOf = (page: VisiblePage): number => Math.floor(VisiblePage.numberOf(page) / size);
  const runs = new Map<number, string[]>();
  for (const run of new Set(pages.map(runOf))) {
    runs.set(run, await readSummaries(scope, entryOf(manifest.catalogue.summaries, run)));
  }
  return (page) => entryOf(required(runs.get(runOf(page)), "a run of summaries"), VisiblePage.numberOf(page) % size);
}
