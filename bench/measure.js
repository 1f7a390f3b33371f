import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { GATEFOLD, run } from "../test/support/cli.js";
import { findProgram } from "../test/support/needs.js";

export const median = (values) => percentile(values, 0.5);

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

/** Runs the contestants in turn, again and again, so that a busy moment falls on all of them. Gives each one's median. */
export async function inTurns(rounds, contestants) {
  const results = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(contestants)) results[name].push(await measure(round));
  }
  return Object.fromEntries(Object.entries(results).map(([name, values]) => [name, median(values)]));
}

/** Runs a program to its end, and gives its wall time in seconds. */
export async function timed(command, options) {
  const started = performance.now();
  const { status, stdout, stderr } = await run(command, options);
  if (status === null) throw new Error("no end within the limit");
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr.slice(-2000)}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

const PEAK = fileURLToPath(new URL("peak-memory.js", import.meta.url));

/** Builds into the folders that the tests' `serve` uses under `scratch`. */
export function timedBuild(input, scratch) {
  const folders = ["--input", input, "--output", join(scratch, "out"), "--state", join(scratch, "state")];
  return timedCommand(["build", ...folders]);
}

/** A command's wall time and peak memory. It is ended after `limit` seconds, if there is one. */
export async function timedCommand(args, { gatefold: [node, script] = GATEFOLD, cwd, limit = 0 } = {}) {
  const command = ["timeout", "--signal=KILL", String(limit), node, "--import", PEAK, script, ...args];
  const { seconds, stderr } = await timed(command, { cwd });
  return { seconds, bytes: Number(/peak memory: (\d+)/.exec(stderr)[1]) };
}

export function program(name, how) {
  const path = findProgram(name);
  if (!path) throw new Error(`the benchmark needs ${name} on PATH: ${how}`);
  return path;
}

export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
export const seconds = (value) => `${value.toFixed(2)} s`;
export const times = (ratio) => `${ratio >= 100 ? Math.round(ratio) : ratio.toPrecision(ratio < 1 ? 2 : 3)} ×`;

/** Prints a row of the table. `met` is undefined for a figure that has no target. */
export function report(what, measured, target = "", met = undefined) {
  console.log(`| ${what} | ${measured} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`);
}
