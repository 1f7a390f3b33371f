import { isBoundary } from "../../base/digest.js";
import type { Progress } from "../../base/progress.js";
import type { Page } from "../../model/page.js";
import type { Batch, BatchedPage } from "./batch.js";
import type { BatchCache } from "./cache.js";
import type { BatchOptions } from "./format.js";
import { runTasks, type Task } from "./pool.js";

/** Larger batches make a smaller search index, and smaller ones a quicker rebuild. */
const BATCH = { least: 32, oneIn: 48, most: 200, characters: 2_000_000 };

export type RenderedWiki = {
  readonly pages: ReadonlyMap<Page, BatchedPage>;
  /** Those of the pages that have a URL, in list order. */
  readonly batches: readonly Batch[];
  readonly keys: ReadonlySet<string>;
};

/** Renders whatever the cache does not hold. `listed` is in list order. */
export async function renderAll(
  { listed, asides }: { readonly listed: readonly Page[]; readonly asides: readonly Page[] },
  options: BatchOptions,
  cache: BatchCache,
  progress?: Progress,
): Promise<RenderedWiki> {
  const optionsKey = cache.keyOf(JSON.stringify(options));
  const runsOfListed = intoRuns(listed);
  const plans = [...runsOfListed, ...intoRuns(asides)].map((run) => {
    const pages = run.map((page) => ({ page, key: keyOf(page, optionsKey, cache) }));
    const key = cache.keyOf(pages.map((each) => each.key).join());
    return { pages, key, batch: cache.get(key) };
  });
  const keys = new Set(plans.map(({ key }) => key));
  const missing = plans.filter(({ batch }) => !batch);
  const earlier = new Map(
    missing.length === 0 ? [] : cache.others(keys).flatMap(({ pages }) => pages.map((each) => [each.about.key, each])),
  );

  const fresh = missing.flatMap(({ pages }) => pages.filter(({ key }) => !earlier.has(key)));
  let left = missing.reduce((sum, { pages }) => sum + pages.length, 0);
  const total = listed.length + asides.length;
  const tasks = missing.map(
    (plan): Task => ({
      job: () => ({
        options,
        pages: plan.pages.map(({ key, page }) => {
          const found = earlier.get(key);
          return { key, page, earlier: found && { about: found.about, bytes: found.bytes() } };
        }),
      }),
      done(result) {
        plan.batch = cache.put(plan.key, result);
        left -= plan.pages.length;
        progress?.("Rendering", total - left, total);
      },
    }),
  );
  await runTasks(
    tasks,
    fresh.reduce((sum, { page }) => sum + page.body.length, 0),
  );

  const pages = new Map<Page, BatchedPage>();
  for (const plan of plans) {
    plan.batch?.pages.forEach((batched, index) => {
      const page = plan.pages[index]?.page;
      if (page) pages.set(page, batched);
    });
  }
  return { pages, batches: plans.slice(0, runsOfListed.length).flatMap(({ batch }) => batch ?? []), keys };
}

const pageKeys = new WeakMap<Page, { readonly optionsKey: string; readonly key: string }>();

function keyOf(page: Page, optionsKey: string, cache: BatchCache): string {
  const known = pageKeys.get(page);
  if (known?.optionsKey === optionsKey) return known.key;
  const key = cache.keyOf(optionsKey, JSON.stringify({ ...page, body: "" }), page.body);
  pageKeys.set(page, { optionsKey, key });
  return key;
}

/** Runs end at certain names, so that a new page moves no other from its batch but those close by. */
function intoRuns(pages: readonly Page[]): Page[][] {
  const runs: Page[][] = [];
  let [run, characters]: [Page[], number] = [[], 0];
  for (const page of pages) {
    if (run.push(page) === 1) runs.push(run);
    characters += page.body.length;
    const isFull = run.length >= BATCH.most || characters >= BATCH.characters;
    if (isFull || (run.length >= BATCH.least && isBoundary(page.name, BATCH.oneIn))) [run, characters] = [[], 0];
  }
  return runs;
}
