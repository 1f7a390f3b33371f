import type { GuardTable } from "../acl/guard-table.js";
import { tagKey } from "../markdown/url.js";
import { tagsOf } from "../wiki/properties.js";
import type { AssetPacker } from "./assets.js";
import { type Catalogue, type ChangeRow, summariesPerRun, type TagRow, TEXT_COLUMNS } from "./catalogue-format.js";
import type { Span } from "./manifest.js";
import { allParts } from "./parts.js";
import { buildSearchIndex, searchableOf, type Words } from "./search-index.js";
import { encodeSegments, type Segment } from "./segments.js";
import type { Site } from "./site.js";
import { sourceTextOf } from "./source-text.js";

export function writeCatalogue({ listed, changes }: Site, guards: GuardTable, packer: AssetPacker): Catalogue {
  const searchable = listed.map(searchableOf);
  const texts = new Uint32Array(listed.length * TEXT_COLUMNS);
  listed.forEach(({ page, part }, number) => {
    const markdown = encodeSegments(sourceTextOf(part.source), guards);
    const words = encodeSegments(wordSegments(searchable[number]?.passages ?? []), guards);
    const [asset, offset] = packer.add(page.name, Buffer.concat([markdown, words]));
    texts.set([asset, offset, markdown.length, words.length], number * TEXT_COLUMNS);
  });

  const tagRows = listed.flatMap(({ page, part }, number) =>
    allParts(part).flatMap((each) =>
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
  const index = buildSearchIndex(searchable, (guard) => guards.add(guard));
  const json = (name: string, table: unknown): Span => packer.add(name, Buffer.from(JSON.stringify(table)));
  return {
    texts: packer.add("texts", new Uint8Array(texts.buffer)),
    passages: packer.add("passages", index.passages),
    shards: index.shards.map((shard, number) => packer.add(`shard ${number}`, shard)),
    tags: json("tags", tagRows),
    changes: json("changes", changeRows),
    summaries: summaries.map((table, number) => json(`summaries ${number}`, table)),
  };
}

function wordSegments([own, ...sections]: readonly Words[]): Segment[] {
  return [own?.text ?? "", ...sections.map(({ readers, text }) => ({ guard: readers, html: ` ${text}` }))];
}
