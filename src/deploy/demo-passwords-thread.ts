// A worker thread that tries the demo's password against its part of the hashes.
import { parentPort, workerData } from "node:worker_threads";
import { compareSync } from "bcryptjs";
import { DEMO_PASSWORD } from "../format/password-rules.js";

export type DemoPasswordResult = { readonly hash: string; readonly isDemo: boolean };

const hashes: readonly string[] = workerData;
for (const hash of hashes)
  parentPort?.postMessage({ hash, isDemo: compareSync(DEMO_PASSWORD, hash) } satisfies DemoPasswordResult);
