import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, temporaryFolder } from "./files.js";

export const GATEFOLD = [process.execPath, join(ROOT, "bin/gatefold.js")];
export const SECRET = "a signing key that only the tests use";

const running = new Set();
process.on("exit", () => {
  for (const child of running) child.kill();
});

/** Starts a program. `stdout` and `stderr` grow as it runs, and `ended` gives its exit status. */
export function start([program, ...args], { cwd = temporaryFolder(), env = {}, stdin = "", detached = false } = {}) {
  const child = spawn(program, args, { cwd, detached, env: { ...process.env, GATEFOLD_SECRET: SECRET, ...env } });
  running.add(child);
  const ended = once(child, "close").then(([status]) => {
    running.delete(child);
    return status;
  });
  const started = { child, ended, stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      started[name] += text;
    });
  }
  child.stdin.on("error", () => {}).end(stdin);
  return started;
}

/** Whether a command writes lines of progress depends on how busy the machine is. */
export const withoutProgress = (stderr) => stderr.replace(/^[A-Z][a-z]+(?: [a-z]+)? \d+ of \d+\n/gm, "");

export async function run(command, options) {
  const started = start(command, options);
  return { status: await started.ended, stdout: started.stdout, stderr: withoutProgress(started.stderr) };
}

/** Runs the built CLI to its end, in a process of its own. `inProcess` is quicker for many calls. */
export function gatefold(args, options) {
  return run([...GATEFOLD, ...args], options);
}

/** Waits until `condition` gives something truthy, and returns that. */
export async function eventually(condition, what = String(condition), seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(25)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`gave up waiting for: ${what}`);
}
