import { entryOf } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import type { Progress } from "../../base/progress.js";
import type { Page } from "../../model/page.js";
import type { RenderedPages } from "../../site/rendered-pages.js";
import { type RunSizes, runsOf } from "../../site/runs.js";
import { pageSettingsKey, pageSettingsOf } from "../../wiki/page-settings.js";
import { knows, peopleOf } from "../../wiki/strays/people.js";
import type { WikiOutline } from "../../wiki/wiki.js";
import type { BatchCache } from "./cache.js";
import type { BatchOptions, PageJob } from "./format.js";
import { runTasks, type Task } from "./pool.js";
import type { Batch, BatchedPage } from "./reader.js";
import { replay } from "./replay.js";

/** Larger batches make a smaller search index, and smaller ones a quicker rebuild. */
const BATCH: RunSizes = { minPages: 32, oneIn: 48, maxPages: 200, maxCharacters: 2_000_000 };

/** `keys` are those of the cache's batches that the site uses. */
export type RenderedBatches = Omit<RenderedPages, "cached"> & {
  readonly keys: ReadonlySet<string>;
  cached(page: Page): BatchedPage;
};

/** The pages of one batch, with the cache keys of the batch and of each page. */
type Plan = { readonly key: string; readonly pages: readonly PageJob[] };

/** Renders whatever the cache does not hold. `listed` are the pages that have a URL, in list order. */
export async function renderAll(
  { settings, rules, pages, expansionOf }: WikiOutline,
  listed: readonly Page[],
  strings: BatchOptions["strings"],
  cache: BatchCache,
  progress?: Progress,
): Promise<RenderedBatches> {
  const optionsKey = cache.keyOf(pageSettingsKey(settings), JSON.stringify(strings), settings.language);
  const planOf = (run: readonly Page[]): Plan => {
    const pages = run.map((page): PageJob => {
      const [key, expanded] = [pageKeyOf(page, optionsKey, cache), expansionOf(page)?.passage];
      return { page, expanded, key: expanded ? cache.keyOf(key, JSON.stringify(expanded)) : key };
    });
    return { pages, key: cache.keyOf(pages.map(({ key }) => key).join()) };
  };
  const asides = pages.filter(({ role }) => role !== "page");
  const plansOfListed = runsOf(listed, BATCH).map(planOf);
  const plans = [...plansOfListed, ...runsOf(asides, BATCH).map(planOf)];
  await renderMissing(
    plans,
    { settings: pageSettingsOf(settings), dialect: settings.dialect.name, strings, language: settings.language },
    cache,
    progress,
  );

  const batchOf = ({ key }: Plan): Batch => required(cache.get(key), "a rendered batch");
  const byPage = new Map(
    plans.flatMap((plan) => batchOf(plan).pages.map((batched, index) => [entryOf(plan.pages, index).page, batched])),
  );
  const cached = (page: Page): BatchedPage => required(byPage.get(page), "a rendered page");
  const people = peopleOf(rules);
  return {
    isPlain: (page) => cached(page).header.possibleNames?.some((asked) => knows(people, asked)) === false,
    rendererFor: (page) => replay(cached(page)),
    summaryOf: (page) => cached(page).header.summary,
    cached,
    partitions: plansOfListed.map((plan) => batchOf(plan).partition),
    keys: new Set(plans.map(({ key }) => key)),
  };
}

async function renderMissing(
  plans: readonly Plan[],
  options: BatchOptions,
  cache: BatchCache,
  progress?: Progress,
): Promise<void> {
  const missing = plans.filter(({ key }) => !cache.get(key));
  if (missing.length === 0) return;
  // A batch that one edit has outdated still holds its other pages, which need not be rendered again.
  const outdated = cache.allExcept(new Set(plans.map(({ key }) => key)));
  const earlier = new Map(outdated.flatMap(({ pages }) => pages.map((page) => [page.header.key, page])));

  const total = pagesIn(plans);
  let done = total - pagesIn(missing);
  const tasks = missing.map(
    (plan): Task => ({
      job: () => ({
        options,
        pages: plan.pages.map((job) => {
          const found = earlier.get(job.key);
          return { ...job, earlier: found && { header: found.header, bytes: found.bytes() } };
        }),
      }),
      done(result) {
        cache.put(plan.key, result);
        done += plan.pages.length;
        progress?.("Rendering", done, total);
      },
    }),
  );
  const fresh = missing.flatMap(({ pages }) => pages.filter(({ key }) => !earlier.has(key)));
  const characters = fresh.reduce((sum, { page }) => sum + page.body.length, 0);
  await runTasks(tasks, characters);
}

function pagesIn(plans: readonly Plan[]): number {
  return plans.reduce((sum, { pages }) => sum + pages.length, 0);
}

/** A process that builds again gets the same object for a page that has not changed, and need not hash it again. */
const pageKeys = new WeakMap<Page, { readonly optionsKey: string; readonly key: string }>();

function pageKeyOf(page: Page, optionsKey: string, cache: BatchCache): string {
  const known = pageKeys.get(page);
  if (known?.optionsKey === optionsKey) return known.key;
  const key = cache.keyOf(optionsKey, JSON.stringify({ ...page, body: "" }), page.body);
  pageKeys.set(page, { optionsKey, key });
  return key;
}
