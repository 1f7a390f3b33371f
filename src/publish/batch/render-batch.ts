import { titlesOf } from "../../model/properties.js";
import { writePartition } from "../../search/partition.js";
import { digestOfBytes } from "../../system/digest.js";
import { createRenderer } from "../../wiki/renderer.js";
import { highlight } from "../highlight.js";
import { typeset } from "../maths/typeset.js";
import { type BatchHeader, type BatchJob, type BatchResult, wordsIn } from "./format.js";
import { renderPage } from "./render-page.js";

/** Renders and indexes a batch. It runs in a thread, or in the main one if there is little to do. */
export function renderBatch({ options, pages }: BatchJob): BatchResult {
  const renderer = createRenderer(options.settings, { strings: options.strings, highlight, typeset });
  const rendered = pages.map(({ earlier, ...job }) => {
    const { header, bytes } = earlier ?? renderPage(job, options, renderer);
    return { header, bytes, names: titlesOf(job.page), words: wordsIn(header, bytes).map(({ text }) => text) };
  });

  const partition = writePartition(rendered.flatMap(({ names, words }) => [...names, ...words]));
  const counts = [...partition.lengths];
  const header: BatchHeader = {
    pages: rendered.map(({ header, names, words }) => ({
      header,
      termCounts: { names: counts.splice(0, names.length), passages: counts.splice(0, words.length) },
    })),
    partition: { size: partition.bytes.length, digest: digestOfBytes(partition.bytes) },
  };
  return {
    header: JSON.stringify(header),
    bytes: Buffer.concat([...rendered.map(({ bytes }) => bytes), partition.bytes]),
  };
}
