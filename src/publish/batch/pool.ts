import { on } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { required } from "../../base/invariant.js";
import type { BatchJob, BatchResult } from "./format.js";

/** Below this much new text, threads take longer to start than they save. */
const CHARACTERS_PER_THREAD = 700_000;
const MAX_THREADS = 8;

/** A job is made only when its turn comes, so that few are in memory at once. */
export type Task = { job(): BatchJob; done(result: BatchResult): void };

/** `characters` is how much new text the tasks hold, which decides how many threads are worth starting. */
export async function runTasks(tasks: readonly Task[], characters: number): Promise<void> {
  const threads = Math.min(
    availableParallelism(),
    MAX_THREADS,
    tasks.length,
    Math.floor(characters / CHARACTERS_PER_THREAD),
  );
  if (threads < 2) {
    const { renderBatch } = await import("./render-batch.js");
    for (const { job, done } of tasks) {
      done(await renderBatch(job()));
      // Lets Ctrl-C through.
      await new Promise(setImmediate);
    }
    return;
  }

  const queue = tasks.values();
  // Rendering makes much short-lived garbage, which a large nursery collects for next to nothing.
  const options = { resourceLimits: { maxYoungGenerationSizeMb: 96 } };
  const workers = Array.from({ length: threads }, () => new Worker(new URL("./thread.js", import.meta.url), options));
  // Each thread is kept one job ahead, so that it never waits for this one.
  const work = async (worker: Worker): Promise<void> => {
    const sent: Task[] = [];
    const sendNext = (): void => {
      const { value: task } = queue.next();
      if (task && sent.push(task)) worker.postMessage(task.job());
    };
    sendNext();
    if (tasks.length > threads * 2) sendNext();
    if (sent.length === 0) return;
    for await (const [result] of on(worker, "message")) {
      sendNext();
      required(sent.shift(), "the task of a result").done(result);
      if (sent.length === 0) return;
    }
  };
  try {
    await Promise.all(workers.map(work));
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
