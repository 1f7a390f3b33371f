// The only file that starts git.

import { type ChildProcess, type ChildProcessByStdio, execFile, spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { CommandError } from "../../base/diagnostic.js";
import { readOpenFile } from "../chunks.js";
import { errorCode } from "../error-code.js";

/** A folder in a repository, bare or not. `env` replaces this process's, as a second repository needs inside a hook. */
export type Repository = { readonly folder: string; readonly env?: NodeJS.ProcessEnv };

/** Git is ended when it takes longer, or writes more. */
export type GitLimits = { readonly timeoutMs: number; readonly maxBytes: number };

export type GitResult = {
  readonly ok: boolean;
  readonly output: Buffer;
  readonly errorText: string;
  readonly timedOut?: boolean;
};

/** Git reads its input from `stdin`, and its output is discarded. */
export type GitProcess = ChildProcessByStdio<Writable, null, Readable>;

/** Whatever a repository's own settings say, git runs no program for us and reads each object as it is stored. */
const SAFE_OPTIONS = ["--no-replace-objects", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];

/** Git sets these for a hook. They would send our objects into the repository that is being pushed to. */
const HOOK_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|QUARANTINE_PATH|SHALLOW_FILE|\w+_PATHSPECS|\w*OBJECT_DIRECTOR\w+)$/;

export function envForOtherRepository(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([key]) => !HOOK_VARIABLES.test(key)));
}

/** `errorText` is git's standard error, or why git could not be run. */
export function tryGit(
  repository: Repository,
  args: readonly string[],
  { input, limits }: { readonly input?: Uint8Array | string; readonly limits?: GitLimits } = {},
): GitResult {
  const options = { ...processOptions(repository, limits), input };
  const { status, stdout, stderr, error } = spawnSync("git", [...SAFE_OPTIONS, ...args], options);
  const errorText = error?.message ?? stderr.toString().trim();
  return { ok: status === 0, output: stdout ?? Buffer.alloc(0), errorText, timedOut: errorCode(error) === "ETIMEDOUT" };
}

/** Does not block the thread. `errorText` is git's standard error, and so is empty if git could not be run. */
export function tryGitAsync(repository: Repository, args: readonly string[]): Promise<GitResult> {
  const options = { ...processOptions(repository), encoding: "buffer" } as const;
  return new Promise((resolve) => {
    execFile("git", [...SAFE_OPTIONS, ...args], options, (error, output, stderr) =>
      resolve({ ok: error === null, output, errorText: stderr.toString().trim() }),
    );
  });
}

/**
 * For a command that talks to a remote while a server goes on answering. It does not keep this process alive. At its
 * limit, or when this process exits, it is ended together with the `ssh` or other helper that git has started.
 */
export function tryGitInBackground(
  { folder, env }: Repository,
  args: readonly string[],
  { timeoutMs, maxBytes }: GitLimits,
): Promise<GitResult> {
  const child = spawn("git", [...SAFE_OPTIONS, ...args], {
    cwd: folder,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const kept = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
  for (const name of ["stdout", "stderr"] as const) {
    (child[name] as Socket).unref().on("data", (chunk: Buffer) => {
      if (kept[name].length < maxBytes) kept[name] = Buffer.concat([kept[name], chunk]);
    });
  }
  child.unref();
  running.add(child);
  return new Promise((resolve) => {
    const finish = (ok: boolean, timedOut = false): void => {
      clearTimeout(timer);
      running.delete(child);
      resolve({ ok, output: kept.stdout, errorText: kept.stderr.toString().trim(), timedOut });
    };
    const timer = setTimeout(() => {
      endGroupOf(child);
      finish(false, true);
    }, timeoutMs).unref();
    child.on("error", () => finish(false)).on("close", (status) => finish(status === 0));
  });
}

const running = new Set<ChildProcess>();
process.on("exit", () => running.forEach(endGroupOf));

function endGroupOf(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(-child.pid);
  } catch {
    // The group has ended, or the system has none.
    child.kill();
  }
}

/** For input that is too long to hold in memory. */
export function startGit({ folder, env }: Repository, args: readonly string[]): GitProcess {
  return spawn("git", [...SAFE_OPTIONS, ...args], { cwd: folder, env, stdio: ["pipe", "ignore", "pipe"] });
}

/** Git's output. Throws a `CommandError` if git fails. */
export function git(repository: Repository, args: readonly string[], input?: Uint8Array | string): Buffer {
  const { ok, output, errorText } = tryGit(repository, args, { input });
  if (ok) return output;
  const fix = `check that git is installed, and that ${repository.folder} is in a repository`;
  throw new CommandError(`git ${args[0]} failed: ${errorText.split("\n")[0]}`, fix);
}

/** The line of git's standard error that says why it failed. */
export function reasonOf(errorText: string): string {
  const [first = "git gave no reason"] = errorText
    .split(/\r?\n/)
    .filter((line) => !/^(warning|hint|To |\s*$)/i.test(line));
  return first
    .replace(/^(fatal|error|remote): */i, "")
    .trim()
    .slice(0, 300);
}

/** For a command that answers with one value, such as an id or a path. */
export function gitLine(repository: Repository, args: readonly string[], input?: Uint8Array | string): string {
  return lineOf(git(repository, args, input));
}

/** The same, but undefined if git fails. */
export function tryGitLine(repository: Repository, args: readonly string[]): string | undefined {
  const { ok, output } = tryGit(repository, args);
  return ok ? lineOf(output) : undefined;
}

/** Only the line break is removed, since a path may end in a space. */
function lineOf(output: Buffer): string {
  return output.toString().replace(/\n$/, "");
}

function processOptions({ folder, env }: Repository, limits?: GitLimits) {
  return { cwd: folder, env, timeout: limits?.timeoutMs, maxBuffer: limits?.maxBytes ?? Number.POSITIVE_INFINITY };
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

/** A blob piece by piece. Node cannot read a pipe and stay synchronous, so it passes through a file that has no name. */
export function* blobChunks({ folder, env }: Repository, id: string): Generator<Uint8Array> {
  const path = join(tmpdir(), `gatefold-blob-${randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  try {
    rmSync(path);
    // Git would otherwise map a whole pack into its memory.
    const args = [
      "-c",
      "core.packedGitWindowSize=8m",
      "-c",
      "core.packedGitLimit=32m",
      "-c",
      "core.bigFileThreshold=1m",
    ];
    const { status, stderr } = spawnSync("git", [...SAFE_OPTIONS, ...args, "cat-file", "blob", id], {
      cwd: folder,
      env,
      stdio: ["ignore", file, "pipe"],
    });
    const fix = `check the repository with \`git fsck\`, and the free space in ${tmpdir()}`;
    if (status !== 0) throw new CommandError(`git cannot read the file ${id}: ${reasonOf(String(stderr))}`, fix);
    yield* readOpenFile(file);
  } finally {
    closeSync(file);
  }
}
