import { on } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { CommandError, quote } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import { type Manifest, packUser, type UserEntry, unpackUser } from "../format/manifest.js";
import { writeAtomically } from "../system/atomic-write.js";
import { claimStateFolder } from "../system/state.js";
import type { DemoPasswordResult } from "./demo-passwords-thread.js";
import type { DeployOptions } from "./target.js";
import { refuseOrLeaveOut } from "./unusable.js";

const MAX_THREADS = 8;
const MIN_HASHES_PER_THREAD = 8;
const NAMES_SHOWN = 10;

/** The manifest to upload. Refuses if anyone has the demo's password; or, with `keepGoing`, leaves those passwords out. */
export async function withoutDemoPasswords(
  manifest: Manifest,
  options: Pick<DeployOptions, "state" | "keepGoing" | "log">,
  progress: Progress,
): Promise<Manifest> {
  const users = manifest.users.map(unpackUser);
  const exposed = await usersWithDemoPassword(users, options.state, progress);
  if (exposed.size === 0) return manifest;
  const names = Array.from(exposed, ({ name }) => quote(name));
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  const error = new CommandError(
    `anyone could sign in with the demo's password as ${names.slice(0, NAMES_SHOWN).join(", ")}${more}`,
    "run `gatefold user passwd NAME` or `gatefold user remove NAME` for each",
  );
  refuseOrLeaveOut(error, "they are deployed with no password", options);
  return { ...manifest, users: users.map((user) => packUser(exposed.has(user) ? { ...user, hash: null } : user)) };
}

/**
 * Each hash has its own salt and so costs a whole bcrypt: the work is spread over the cores, and the state folder
 * remembers the hashes that passed.
 */
async function usersWithDemoPassword(
  users: readonly UserEntry[],
  state: string,
  progress: Progress,
): Promise<Set<UserEntry>> {
  const record = join(state, "checked-passwords");
  const passed = new Set(existsSync(record) ? readFileSync(record, "utf8").split("\n") : []);
  const unknown = new Set(users.flatMap(({ hash, stamp }) => (hash === null || passed.has(stamp) ? [] : hash)));
  if (unknown.size === 0) return new Set();

  const demo = await findDemoHashes([...unknown], progress);
  const isDemo = ({ hash }: UserEntry): boolean => hash !== null && demo.has(hash);
  claimStateFolder(state);
  writeAtomically(record, users.flatMap((user) => (isDemo(user) ? [] : `${user.stamp}\n`)).join(""));
  return new Set(users.filter(isDemo));
}

async function findDemoHashes(hashes: readonly string[], progress: Progress): Promise<Set<string>> {
  const threads = Math.min(availableParallelism(), MAX_THREADS, Math.ceil(hashes.length / MIN_HASHES_PER_THREAD));
  const demo = new Set<string>();
  let done = 0;
  const checkPart = async (thread: number): Promise<void> => {
    const part = hashes.filter((_, index) => index % threads === thread);
    const worker = new Worker(new URL("./demo-passwords-thread.js", import.meta.url), { workerData: part });
    let left = part.length;
    for await (const [message] of on(worker, "message")) {
      const { hash, isDemo }: DemoPasswordResult = message;
      if (isDemo) demo.add(hash);
      progress("Checking passwords", ++done, hashes.length);
      if (--left === 0) break;
    }
  };
  await Promise.all(Array.from({ length: threads }, (_, thread) => checkPart(thread)));
  return demo;
}
