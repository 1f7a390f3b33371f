import { groupBy } from "../base/collections.js";
import { foldersAbove } from "../base/paths.js";

type Entry<Item> = { readonly item: Item; readonly order: number; readonly folders: readonly string[] };

/** Orders pages or files by the steps from a page to them. The nearest is found without a look at all the others. */
export class NearestFirst<Item extends { readonly path: string }> {
  /** What lies in each folder or below it, shallowest first. */
  readonly #below: ReadonlyMap<string, readonly { readonly entry: Entry<Item> }[]>;

  /** Of two items that are equally near, the earlier comes first. */
  constructor(items: readonly Item[]) {
    const entries = items.map((item, order) => ({ item, order, folders: foldersAbove(item.path) }));
    entries.sort((a, b) => a.folders.length - b.folders.length);
    const placed = entries.flatMap((entry) => entry.folders.map((folder) => ({ folder, entry })));
    this.#below = groupBy(placed, ({ folder }) => folder);
  }

  /** Merges the lists of the folders above the page. An item comes up first in the list of the nearest one that holds it. */
  *from(page: string): Generator<Item> {
    const lists = foldersAbove(page).map((folder, up) => ({ entries: this.#below.get(folder) ?? [], up, next: 0 }));
    const given = new Set<Item>();
    for (;;) {
      let best: { list: (typeof lists)[number]; entry: Entry<Item>; distance: number } | undefined;
      for (const list of lists) {
        const entry = list.entries[list.next]?.entry;
        if (!entry) continue;
        // The steps up and down, plus a number that is the same for all.
        const distance = entry.folders.length + 2 * list.up;
        if (!best || (distance - best.distance || entry.order - best.entry.order) < 0) best = { list, entry, distance };
      }
      if (!best) return;
      best.list.next++;
      if (!given.has(best.entry.item)) yield best.entry.item;
      given.add(best.entry.item);
    }
  }
}
