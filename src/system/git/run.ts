// The only file that starts git.
import { type ChildProcessByStdio, execFile, spawn, spawnSync } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { CommandError } from "../../base/diagnostic.js";

/** A folder in a repository, bare or not. `env` replaces this process's, as a second repository needs inside a hook. */
export type Repository = { readonly folder: string; readonly env?: NodeJS.ProcessEnv };

/** Git is ended when it takes longer, or writes more. */
export type GitLimits = { readonly timeoutMs: number; readonly maxBytes: number };

export type GitResult = { readonly ok: boolean; readonly output: Buffer; readonly errorText: string };

/** Git reads its input from `stdin`, and its output is discarded. */
export type GitProcess = ChildProcessByStdio<Writable, null, Readable>;

/** Whatever a repository's own settings say, git runs no program for us and reads each object as it is stored. */
const SAFE_OPTIONS = ["--no-replace-objects", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];

/** Git sets these for a hook. They would send our objects into the repository that is being pushed to. */
const HOOK_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|QUARANTINE_PATH|SHALLOW_FILE|\w*OBJECT_DIRECTOR\w+)$/;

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
  return { ok: status === 0, output: stdout ?? Buffer.alloc(0), errorText: error?.message ?? stderr.toString().trim() };
}

/** Does not block the thread. `errorText` is git's standard error, and so is empty if git could not be run. */
export function tryGitAsync(repository: Repository, args: readonly string[], limits?: GitLimits): Promise<GitResult> {
  const options = { ...processOptions(repository, limits), encoding: "buffer" } as const;
  return new Promise((resolve) => {
    execFile("git", [...SAFE_OPTIONS, ...args], options, (error, output, stderr) =>
      resolve({ ok: error === null, output, errorText: stderr.toString().trim() }),
    );
  });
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

function processOptions({ folder, env }: Repository, limits: GitLimits | undefined) {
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
