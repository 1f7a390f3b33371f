import { spawnSync } from "node:child_process";
import { CommandError } from "../../base/diagnostic.js";

/** A folder in a repository, bare or not. `env` replaces this process's, as a second repository needs inside a hook. */
export type Repository = { readonly folder: string; readonly env?: NodeJS.ProcessEnv };

/** Whatever a repository's own settings say, git runs no program for us and reads each object as it is stored. */
export const GIT_OPTIONS = ["--no-replace-objects", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];

export type GitResult = { readonly ok: boolean; readonly output: Buffer; readonly complaint: string };

export function tryGit({ folder, env }: Repository, args: readonly string[], input?: Uint8Array | string): GitResult {
  const options = { cwd: folder, env, input, maxBuffer: Number.POSITIVE_INFINITY };
  const { status, stdout, stderr, error } = spawnSync("git", [...GIT_OPTIONS, ...args], options);
  return { ok: status === 0, output: stdout ?? Buffer.alloc(0), complaint: error?.message ?? stderr.toString().trim() };
}

export function git(repository: Repository, args: readonly string[], input?: Uint8Array | string): Buffer {
  const { ok, output, complaint } = tryGit(repository, args, input);
  if (ok) return output;
  const fix = `check that git is installed, and that ${repository.folder} is in a repository`;
  throw new CommandError(`git ${args[0]} failed: ${complaint.split("\n")[0]}`, fix);
}

/** The contents of many blobs, from one run of git. */
export function readBlobs(repository: Repository, ids: Iterable<string>): Map<string, Buffer> {
  const wanted = [...new Set(ids)];
  const blobs = new Map<string, Buffer>();
  if (wanted.length === 0) return blobs;
  const output = git(repository, ["cat-file", "--batch"], `${wanted.join("\n")}\n`);
  let position = 0;
  for (const id of wanted) {
    const start = output.indexOf("\n", position) + 1;
    const [, type, size] = output.toString("latin1", position, start - 1).split(" ");
    if (type !== "blob") throw new CommandError(`git has no file with the id ${id}`, "fetch the whole repository");
    blobs.set(id, output.subarray(start, start + Number(size)));
    position = start + Number(size) + 1;
  }
  return blobs;
}
