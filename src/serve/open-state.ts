import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../base/diagnostic.js";
import { SIGNING_KEY_NAME } from "../format/auth-manifest.js";
import { refuseIfCommitted } from "../system/committed.js";
import { tryLock } from "../system/lock.js";
import { controlClient, type SendCommand } from "./control.js";
import type { Log } from "./log.js";
import { statePaths } from "./state-paths.js";
import { startWorkerd } from "./workerd.js";

const LOCK_WAIT_MS = 30_000;
const RETRY_MS = 100;

export function requireState(state: string): void {
  refuseIfCommitted(state);
  if (existsSync(statePaths(state).objects)) return;
  const fix = "give the --state or --output that `serve` has; for a site on Cloudflare, give --url";
  throw new CommandError(`no server has kept its state in ${state}`, fix);
}

/** Works on a state folder: through its server if one is running, else through a workerd that serves no page. */
export async function withState<Result>(
  state: string,
  work: (send: SendCommand) => Promise<Result>,
  log: Log,
): Promise<Result> {
  const paths = statePaths(state);
  for (let waited = 0; ; waited += RETRY_MS) {
    const lock = tryLock(paths.lock);
    if (typeof lock === "function") return withOwnWorkerd(state, work, log).finally(lock);
    if (existsSync(paths.control)) return work(controlClient(JSON.parse(readFileSync(paths.control, "utf8"))));
    if (waited >= LOCK_WAIT_MS)
      throw new CommandError(
        `process ${lock} is using ${state}`,
        `wait for it; if it is not Gatefold, delete ${paths.lock}`,
      );
    await sleep(RETRY_MS);
  }
}

async function withOwnWorkerd<Result>(
  state: string,
  work: (send: SendCommand) => Promise<Result>,
  log: Log,
): Promise<Result> {
  const runFolder = statePaths(state).run;
  rmSync(runFolder, { recursive: true, force: true });
  const workerd = await startWorkerd({
    state,
    manifest: null,
    host: "127.0.0.1",
    port: 0,
    trustProxy: false,
    dev: false,
    secrets: { [SIGNING_KEY_NAME]: randomBytes(32).toString("hex") },
    origins: () => [],
    log,
  });
  try {
    return await work(controlClient(workerd.control));
  } catch (error) {
    await workerd.stop();
    throw workerd.stateFault() ?? error;
  } finally {
    await workerd.stop();
    rmSync(runFolder, { recursive: true, force: true });
  }
}
