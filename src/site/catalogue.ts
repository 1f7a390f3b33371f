import { type GuardTable, NOBODY } from "../acl/guard-table.js";
import { required } from "../base/invariant.js";
import { tagKey } from "../base/url.js";
import { type Catalogue, packEdit, packTag, packTexts, summariesPerRun, type TextRow } from "../format/catalogue.js";
import { isIn } from "../model/placing.js";
import { tagsOf } from "../model/properties.js";
import type { GuardedDocument } from "../search/chunk-table.js";
import { writeIndex } from "../search/write-index.js";
import { type AssetStore, addJson } from "./assets.js";
import { datedByPublication, type LastEdits } from "./last-edits.js";
import { allPassages } from "./passages.js";
import type { PreparedSite } from "./prepare.js";
import type { IndexedFiles, RenderedPages } from "./rendered-pages.js";

/** Stores what search, tags, lists and `/Page.md` need. Pages are numbered as in `listed`, and files after them. */
export function writeCatalogue(
  { listed, rendered }: PreparedSite<RenderedPages>,
  { files, partitions }: IndexedFiles,
  edits: LastEdits,
  guards: GuardTable,
  assets: AssetStore,
): Catalogue {
  assets.closePack();
  const texts: TextRow[] = [];
  const passageGuards: number[] = [];
  const documents = [
    ...listed.map(({ page, passage }) => ({
      name: page.name,
      cached: rendered.cached(page),
      readers: allPassages(passage).map(({ readers }) => readers),
      isSearched: isIn(page, "search"),
    })),
    ...files.map(({ path, cached, guard }) => ({ name: path, cached, readers: [guard], isSearched: true })),
  ].map(({ name, cached: { sizes, digest, chunks, bytes }, readers, isSearched }): GuardedDocument => {
    const [asset, offset] = assets.addFile(name, {
      length: sizes.markdown + sizes.words,
      identity: digest,
      chunks: () => [bytes().subarray(sizes.html)],
    });
    const firstPassage = passageGuards.length;
    texts.push({ asset, offset, markdownLength: sizes.markdown, wordsLength: sizes.words, firstPassage });
    for (const guard of readers) passageGuards.push(guards.add(guard));
    return { chunks, guards: isSearched ? passageGuards.slice(firstPassage) : readers.map(() => NOBODY) };
  });
  assets.closePack();
  const index = writeIndex(documents, [...rendered.partitions, ...partitions], (name, bytes) =>
    assets.add(name, bytes),
  );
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
    passages: assets.add("passages", new Uint8Array(Uint32Array.from(passageGuards).buffer)),
    index,
    tags: addJson(assets, "tags", tagRows),
    changes: addJson(assets, "changes", changeRows),
    summaries: summaries.map((table, number) => addJson(assets, `summaries ${number}`, table)),
  };
}
