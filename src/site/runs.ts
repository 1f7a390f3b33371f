import { isBoundary } from "../base/digest.js";

/** A page, or something else with a name and a size. */
type Sized = { readonly name: string; readonly body: { readonly length: number } };

export type RunSizes = {
  readonly minPages: number;
  /** Once a run has `minPages`, it ends at about one name in this many. */
  readonly oneIn: number;
  readonly maxPages?: number;
  readonly maxCharacters?: number;
};

/**
 * Cuts a list of pages into runs that are stored or cached together. Where a run ends depends on the pages' names, so
 * a new page changes the runs close by and does not shift all the later ones.
 */
export function runsOf<Item extends Sized>(
  pages: readonly Item[],
  { minPages, oneIn, maxPages = Infinity, maxCharacters = Infinity }: RunSizes,
): [Item, ...Item[]][] {
  const runs: [Item, ...Item[]][] = [];
  let run: [Item, ...Item[]] | undefined;
  let size = 0;
  for (const page of pages) {
    if (run) run.push(page);
    else {
      run = [page];
      runs.push(run);
    }
    size += page.body.length;
    const isFull = run.length >= maxPages || size >= maxCharacters;
    if (isFull || (run.length >= minPages && isBoundary(page.name, oneIn))) [run, size] = [undefined, 0];
  }
  return runs;
}
