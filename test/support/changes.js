import { spawn } from "node:child_process";
import { once } from "node:events";
import * as assert from "uvu/assert";
import { eventually, GATEFOLD } from "./cli.js";
import { readFiles, writeFiles } from "./files.js";
import { inProcess } from "./in-process.js";
import { diagnoseFolder } from "./wiki.js";

/** Runs a command on a new wiki, which must still build. `changed` has the text of each file that differs. */
export async function change(files, args, options) {
  const cwd = writeFiles(files);
  const before = readFiles(cwd);
  const result = await inProcess(args, { cwd, ...options });
  const changed = Object.entries(readFiles(cwd))
    .filter(([path, bytes]) => !path.startsWith(".gatefold") && !before[path]?.equals(bytes))
    .map(([path, bytes]) => [path, bytes.toString()]);
  const errors = (await diagnoseFolder(cwd)).filter(({ severity }) => severity === "error");
  assert.equal(errors, []);
  return { ...result, cwd, changed: Object.fromEntries(changed) };
}

/** Runs a command on a pty, and types `answer` if it asks. `meanwhile` runs before that. Returns the screen. */
export async function atTerminal(cwd, args, answer, meanwhile = () => {}) {
  const env = { ...process.env, SHELL: "/bin/sh", NODE: GATEFOLD[0], CLI: GATEFOLD[1] };
  const child = spawn("script", ["-qec", `"$NODE" "$CLI" ${args}`, "/dev/null"], { cwd, env, timeout: 60_000 });
  const closed = once(child, "close");
  let screen = "";
  child.stdout.on("data", (text) => {
    screen += text;
  });
  await eventually(() => screen.includes("[y/N]") || child.exitCode !== null);
  meanwhile();
  if (screen.includes("[y/N]")) child.stdin.write(`${answer}\r`);
  await closed;
  return screen;
}
