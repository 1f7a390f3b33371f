import { Renderer } from "../../markdown/render.js";
import { titlesOf } from "../../model/properties.js";
import { writePartition } from "../../search/partition.js";
import { digestOfBytes } from "../../system/digest.js";
import { highlight, typeset } from "../typesetters.js";
import type { BatchHeader, BatchJob, BatchResult } from "./format.js";
import { wordsIn } from "./format.js";
import { renderPage } from "./render-page.js";

export function renderBatch({ options, pages }: BatchJob): BatchResult {
  const renderer = new Renderer({ ...options, highlight, typeset });
  const rendered = pages.map(({ key, page, earlier }) => {
    const { about, bytes } = earlier ?? renderPage(key, page, options, renderer);
    const words = wordsIn({ about, bytes }).map(({ text }) => text);
    return { about, bytes, names: titlesOf(page), words };
  });

  const partition = writePartition(rendered.flatMap(({ names, words }) => [...names, ...words]));
  const lengths = [...partition.lengths];
  const header: BatchHeader = {
    pages: rendered.map(({ about }) => about),
    lengths: rendered.map(({ names, words }) => [lengths.splice(0, names.length), lengths.splice(0, words.length)]),
    partition: { size: partition.bytes.length, checksum: digestOfBytes(partition.bytes) },
  };
  return {
    header: JSON.stringify(header),
    bytes: Buffer.concat([...rendered.map(({ bytes }) => bytes), partition.bytes]),
  };
}
