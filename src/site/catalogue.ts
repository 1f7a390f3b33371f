import type { GuardTable } from "../acl/guard-table.js";
import { entryOf } from "../base/collections.js";
import { required } from "../base/invariant.js";
import { tagKey } from "../base/url.js";
import { type Catalogue, packEdit, packTag, packTexts, summariesPerRun, type TextRow } from "../format/catalogue.js";
import { tagsOf } from "../model/properties.js";
import { encodePassages, type PassageRow } from "../search/passages.js";
import { shardsOf } from "../search/write-index.js";
import { type AssetStore, addJson } from "./assets.js";
import { datedByPublication, type LastEdits } from "./last-edits.js";
import { allPassages } from "./passages.js";
import type { PreparedSite } from "./prepare.js";
import type { RenderedPages } from "./rendered-pages.js";

/** Stores what search, tags, lists and `/Page.md` need. Pages are numbered by their place in `listed`. */
export function writeCatalogue(
  { listed, rendered }: PreparedSite<RenderedPages>,
  edits: LastEdits,
  guards: GuardTable,
  assets: AssetStore,
): Catalogue {
  assets.closePack();
  const texts: TextRow[] = [];
  const passages: PassageRow[] = [];
  listed.forEach(({ page, passage }, number) => {
    const { sizes, digest, termCounts, bytes } = rendered.cached(page);
    for (const length of termCounts.names) {
      passages.push({ page: number, guard: guards.add(passage.readers), length, isName: true });
    }
    const [asset, offset] = assets.add(page.name, {
      length: sizes.markdown + sizes.words,
      identity: digest,
      chunks: () => [bytes().subarray(sizes.html)],
    });
    texts.push({
      asset,
      offset,
      markdownLength: sizes.markdown,
      wordsLength: sizes.words,
      firstPassage: passages.length,
    });
    allPassages(passage).forEach(({ readers }, index) => {
      const length = entryOf(termCounts.passages, index);
      passages.push({ page: number, guard: guards.add(readers), length, isName: false });
    });
  });
  assets.closePack();
  const shards = Array.from(shardsOf(rendered.partitions), (shard, number) => assets.add(`shard ${number}`, shard));
  assets.closePack();

  const tagRows = listed.flatMap(({ page, passage }, number) =>
    allPassages(passage).flatMap((each) =>
      [...(each === passage ? tagsOf(page) : []), ...each.rendered.tags]
        .filter((tag) => tagKey(tag) !== "")
        .map((tag) => packTag({ tag, page: number, guard: guards.add(each.readers) })),
    ),
  );
  const changeRows = listed.flatMap(({ page }, number) =>
    datedByPublication(page, required(edits.get(page), "a page's last edits")).map(({ readers, time, author }) =>
      packEdit({ page: number, guard: guards.add(readers), time, author }),
    ),
  );
  const perRun = summariesPerRun(listed.length);
  const summaries = Array.from({ length: Math.ceil(listed.length / perRun) }, (_, index) =>
    listed.slice(index * perRun, (index + 1) * perRun).map(({ summary }) => summary),
  );
  return {
    texts: assets.add("texts", packTexts(texts)),
    passages: assets.add("passages", encodePassages(passages)),
    shards,
    tags: addJson(assets, "tags", tagRows),
    changes: addJson(assets, "changes", changeRows),
    summaries: summaries.map((table, number) => addJson(assets, `summaries ${number}`, table)),
  };
}
