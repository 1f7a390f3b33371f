import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { MEBIBYTE } from "../../base/bytes.js";
import { type Extracted, TEXT_LIMITS, unread } from "./formats.js";
import type { ReaderJob } from "./reader-thread.js";

const WATCH_MS = 100;
const TOO_MUCH_MEMORY = "reading it takes too much memory";

/** Reads PDF and DOCX files, one at a time. Its thread starts with the first. */
export class TextReader {
  #thread: Worker | undefined;

  constructor(private readonly limits: Pick<typeof TEXT_LIMITS, "seconds" | "memory"> = TEXT_LIMITS) {}

  async close(): Promise<void> {
    await this.#thread?.terminate();
    this.#thread = undefined;
  }

  async read(format: ReaderJob["format"], bytes: Uint8Array): Promise<Extracted> {
    const { seconds, memory } = this.limits;
    // What the libraries print is not for the wiki's author.
    const options = { stdout: true, stderr: true, resourceLimits: { maxOldGenerationSizeMb: memory / MEBIBYTE } };
    this.#thread ??= new Worker(new URL("./reader-thread.js", import.meta.url), options);
    const stop = new AbortController();
    const [started, memoryBefore] = [performance.now(), process.memoryUsage.rss()];
    // A thread's own limit does not count the buffers into which a compressed file unpacks.
    const watch = setInterval(() => {
      if (performance.now() - started > seconds * 1000) stop.abort(`reading it takes over ${seconds} seconds`);
      else if (process.memoryUsage.rss() - memoryBefore > memory) stop.abort(TOO_MUCH_MEMORY);
    }, WATCH_MS);
    try {
      this.#thread.postMessage({ format, bytes } satisfies ReaderJob);
      const [extracted] = await once(this.#thread, "message", { signal: stop.signal });
      return extracted;
    } catch (error) {
      await this.close();
      const isOutOfMemory = error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
      return unread(
        stop.signal.reason ?? (isOutOfMemory ? TOO_MUCH_MEMORY : "its reader failed"),
        "split it, or save it in a simpler form",
      );
    } finally {
      clearInterval(watch);
    }
  }
}
