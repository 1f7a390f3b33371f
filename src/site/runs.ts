import { isBoundary } from "../base/digest.js";
import type { Page } from "../model/page.js";

/** After its `least` pages, a run ends at about one name in `oneIn`. The other two are limits. */
export type RunSizes = {
  readonly least: number;
  readonly oneIn: number;
  readonly most?: number;
  readonly characters?: number;
};

/** Runs end at certain names, so that a new page changes the runs close by and does not shift all the later ones. */
export function runsOf(
  pages: readonly Page[],
  { least, oneIn, most = Infinity, characters = Infinity }: RunSizes,
): [Page, ...Page[]][] {
  const runs: [Page, ...Page[]][] = [];
  let run: [Page, ...Page[]] | undefined;
  let size = 0;
  for (const page of pages) {
    if (run) run.push(page);
    else {
      run = [page];
      runs.push(run);
    }
    size += page.body.length;
    const isFull = run.length >= most || size >= characters;
    if (isFull || (run.length >= least && isBoundary(page.name, oneIn))) [run, size] = [undefined, 0];
  }
  return runs;
}
