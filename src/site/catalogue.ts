import type { GuardTable } from "../acl/guard-table.js";
import { tagKey } from "../base/url.js";
import { type Catalogue, type ChangeRow, summariesPerRun, type TagRow, TEXT_COLUMNS } from "../format/catalogue.js";
import type { Span } from "../format/manifest.js";
import { tagsOf } from "../model/properties.js";
import type { AssetPacker } from "../publish/assets.js";
import type { RenderedSite } from "../publish/site.js";
import { encodePassages, type PassageRow } from "../search/passages.js";
import { shardsOf } from "../search/write-index.js";
import { allPassages } from "./passages.js";

export function writeCatalogue(
  { listed, changes, rendered }: RenderedSite,
  guards: GuardTable,
  packer: AssetPacker,
): Catalogue {
  packer.closePack();
  const texts = new Uint32Array(listed.length * TEXT_COLUMNS);
  const passages: PassageRow[] = [];
  listed.forEach(({ page, part, batched }, number) => {
    const [names, lengths] = batched.lengths;
    for (const length of names) passages.push({ page: number, guard: guards.add(part.readers), length, isName: true });
    const {
      sizes: [html, markdown, words],
      digest,
    } = batched.about;
    const [asset, offset] = packer.add(page.name, {
      length: markdown + words,
      identity: digest,
      bytes: () => [batched.bytes().subarray(html)],
    });
    texts.set([asset, offset, markdown, words, passages.length], number * TEXT_COLUMNS);
    allPassages(part).forEach(({ readers }, index) => {
      passages.push({ page: number, guard: guards.add(readers), length: lengths[index] ?? 0, isName: false });
    });
  });
  packer.closePack();
  const shards = Array.from(shardsOf(rendered.batches.map(({ partition }) => partition)), (shard, number) =>
    packer.add(`shard ${number}`, shard),
  );
  packer.closePack();

  const tagRows = listed.flatMap(({ page, part }, number) =>
    allPassages(part).flatMap((each) =>
      [...(each === part ? tagsOf(page) : []), ...each.rendered.tags]
        .filter((tag) => tagKey(tag) !== "")
        .map((tag): TagRow => [tag, number, guards.add(each.readers)]),
    ),
  );
  const changeRows = listed.flatMap(({ page }, number) =>
    (changes.get(page) ?? []).map(
      ({ readers, time, author }): ChangeRow => [number, guards.add(readers), time, author],
    ),
  );
  const run = summariesPerRun(listed.length);
  const summaries = Array.from({ length: Math.ceil(listed.length / run) }, (_, index) =>
    listed.slice(index * run, (index + 1) * run).map(({ summary }) => summary),
  );
  const json = (name: string, table: unknown): Span => packer.add(name, Buffer.from(JSON.stringify(table)));
  return {
    texts: packer.add("texts", new Uint8Array(texts.buffer)),
    passages: packer.add("passages", encodePassages(passages)),
    shards,
    tags: json("tags", tagRows),
    changes: json("changes", changeRows),
    summaries: summaries.map((table, number) => json(`summaries ${number}`, table)),
  };
}
