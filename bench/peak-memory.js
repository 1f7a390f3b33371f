// Loaded ahead of a command, to report the most memory that its process held, threads included.
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => console.error(`peak memory: ${process.resourceUsage().maxRSS * 1024}`));
