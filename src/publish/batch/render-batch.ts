import { createRenderer } from "../../wiki/renderer.js";
import { highlight } from "../highlight.js";
import { typeset } from "../maths/typeset.js";
import { type BatchJob, type BatchResult, documentOf } from "./format.js";
import { renderPage } from "./render-page.js";
import { writeBatch } from "./write-batch.js";

/** Renders and indexes a batch. It runs in a thread, or in the main one if there is little to do. */
export function renderBatch({ options, pages }: BatchJob): Promise<BatchResult> {
  const renderer = createRenderer(options.settings, { strings: options.strings, highlight, typeset });
  const rendered = pages.map(({ earlier, ...job }) => {
    const result = earlier ?? renderPage(job, options, renderer);
    return { ...result, document: documentOf(job.page, result) };
  });
  return writeBatch("pages", rendered, options.language);
}
