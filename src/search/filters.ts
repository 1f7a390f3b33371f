// Filters by folder and tag, from the labels in the index. A tag that is written in a section has that section's guard.
import { numberIn } from "../base/collections.js";
import type { Buckets } from "./buckets.js";
import type { VisibleChunks } from "./chunk-table.js";
import { LABEL, LABEL_KINDS, type LabelKind, labelKey } from "./marked-terms.js";
import { QUERY_LIMITS } from "./query.js";
import type { Facet, Facets, Filters } from "./results.js";

const FACETS_SHOWN = 8;
const encoder = new TextEncoder();

/** Each value once, as it is compared. */
export function joinFilters(...all: readonly Partial<Filters>[]): Filters {
  const keysOf = (kind: LabelKind): string[] => {
    const typed = all.flatMap((filters) => filters[kind] ?? []).slice(0, QUERY_LIMITS.filters);
    return [...new Set(typed.map((value) => labelKey(kind, value.slice(0, QUERY_LIMITS.characters).trim())))].filter(
      Boolean,
    );
  };
  return { folders: keysOf("folders"), tags: keysOf("tags") };
}

/** The documents that pass the filters. The bucket of `LABEL` must be loaded. */
export function filtered({ folders, tags }: Filters, buckets: Buckets, visible: VisibleChunks): Set<number> {
  // A document must be in each of these sets. The folders share one.
  const inFolders = new Set<number>();
  const sets = new Map([
    ...folders.map((key) => [LABEL_KINDS.folders + key, inFolders] as const),
    ...tags.map((key) => [LABEL_KINDS.tags + key, new Set<number>()] as const),
  ]);
  eachLabel(buckets, visible, (label) => sets.get(label));
  const [first = [], ...others] = new Set(sets.values());
  return new Set([...first].filter((document) => others.every((set) => set.has(document))));
}

/** The folders and tags that would narrow a search: folders one step down, and the commonest first. */
export function facetsOf(hits: readonly number[], filters: Filters, buckets: Buckets, visible: VisibleChunks): Facets {
  const parents = filters.folders.length > 0 ? filters.folders.map((folder) => `${folder}/`) : [""];
  const isNextFolder = (key: string): boolean => parents.includes(key.slice(0, key.lastIndexOf("/") + 1));
  const sets = new Map<string, Set<number>>();
  eachLabel(buckets, visible, (label) => {
    if (label.startsWith(LABEL_KINDS.folders) && !isNextFolder(label.slice(LABEL_KINDS.folders.length)))
      return undefined;
    return sets.get(label) ?? sets.set(label, new Set()).get(label);
  });
  const isHit = new Set(hits);
  const best = (kind: LabelKind): Facet[] =>
    [...sets]
      .filter(([label]) => label.startsWith(LABEL_KINDS[kind]))
      .map(([label, set]) => ({
        key: label.slice(LABEL_KINDS[kind].length),
        count: [...set].filter((each) => isHit.has(each)).length,
      }))
      .filter(({ count }) => count > 0 && count < hits.length)
      .sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1))
      .slice(0, FACETS_SHOWN);
  return { folders: best("folders"), tags: best("tags") };
}

/** Adds the documents that visibly have a label to the set that `setFor` gives for it, if any. */
function eachLabel(
  buckets: Buckets,
  { has, table }: VisibleChunks,
  setFor: (label: string) => Set<number> | undefined,
): void {
  const start = encoder.encode(LABEL);
  for (const entries = buckets.entriesAround(LABEL); entries.next(); ) {
    const set = entries.termIs(start, true) ? setFor(entries.term) : undefined;
    if (!set) continue;
    for (const postings = entries.postings(); postings.next(); ) {
      if (has[postings.chunk]) set.add(numberIn(table.documents, postings.chunk));
    }
  }
}
