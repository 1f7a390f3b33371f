import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../base/diagnostic.js";
import { refuseIfCommitted } from "../system/committed.js";
import { tryLock } from "../system/lock.js";
import { CONTROL_FILE, controlClient, type SendCommand } from "./control.js";
import type { Log } from "./log.js";
import { startWorkerd } from "./workerd.js";

const LOCK_WAIT_MS = 30_000;

export function requireState(state: string): void {
  refuseIfCommitted(state);
  if (existsSync(join(state, "objects"))) return;
  const fix = "give the --state or --output that `serve` has; for a site on Cloudflare, give --url";
  throw new CommandError(`no server has kept its state in ${state}`, fix);
}

/** Works on a state folder: through its server if one is running, else through a workerd that serves no page. */
export async function withState<Result>(
  state: string,
  work: (send: SendCommand) => Promise<Result>,
  log: Log,
): Promise<Result> {
  const controlFile = resolve(state, "run", CONTROL_FILE);
  for (let waited = 0; ; waited += 100) {
    const lock = tryLock(join(state, ".lock"));
    if (typeof lock === "function") return withOwnWorkerd(state, work, log).finally(lock);
    if (existsSync(controlFile)) return work(controlClient(JSON.parse(readFileSync(controlFile, "utf8"))));
    if (waited >= LOCK_WAIT_MS)
      throw new CommandError(`process ${lock} is using ${state}`, "wait for it, then try again");
    await sleep(100);
  }
}

async function withOwnWorkerd<Result>(
  state: string,
  work: (send: SendCommand) => Promise<Result>,
  log: Log,
): Promise<Result> {
  const runFolder = resolve(state, "run");
  rmSync(runFolder, { recursive: true, force: true });
  const workerd = await startWorkerd({
    ...{ state, manifest: null, host: "127.0.0.1", port: 0, trustProxy: false, dev: false },
    secrets: { GATEFOLD_SECRET: randomBytes(32).toString("hex") },
    origins: () => [],
    log,
  });
  try {
    return await work(controlClient(workerd.control));
  } finally {
    await workerd.stop();
    rmSync(runFolder, { recursive: true, force: true });
  }
}
