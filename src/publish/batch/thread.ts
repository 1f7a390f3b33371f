import { parentPort } from "node:worker_threads";
import { required } from "../../base/invariant.js";
import type { BatchJob } from "./format.js";
import { renderBatch } from "./render-batch.js";

const port = required(parentPort, "the main thread");
port.on("message", (job: BatchJob) => {
  const result = renderBatch(job);
  // A small Buffer shares its memory with others, and so is copied instead.
  const { buffer, byteLength } = result.bytes;
  port.postMessage(result, buffer instanceof ArrayBuffer && buffer.byteLength === byteLength ? [buffer] : []);
});
