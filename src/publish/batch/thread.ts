import { on } from "node:events";
import { parentPort } from "node:worker_threads";
import { required } from "../../base/invariant.js";
import type { BatchJob } from "./format.js";
import { renderBatch } from "./render-batch.js";

const port = required(parentPort, "the main thread");
// One job at a time, since results must leave in the order in which their jobs came.
for await (const [job] of on(port, "message") as AsyncIterable<[BatchJob]>) {
  const result = await renderBatch(job);
  // A small Buffer shares its memory with others, and so is copied instead.
  const { buffer, byteLength } = result.bytes;
  port.postMessage(result, buffer instanceof ArrayBuffer && buffer.byteLength === byteLength ? [buffer] : []);
}
