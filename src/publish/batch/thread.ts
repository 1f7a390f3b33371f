import { parentPort } from "node:worker_threads";
import type { BatchJob } from "./format.js";
import { renderBatch } from "./render-batch.js";

parentPort?.on("message", (job: BatchJob) => {
  const result = renderBatch(job);
  // A small Buffer shares its memory with others, and so is copied instead.
  const { buffer, byteLength } = result.bytes;
  parentPort?.postMessage(result, buffer instanceof ArrayBuffer && buffer.byteLength === byteLength ? [buffer] : []);
});
