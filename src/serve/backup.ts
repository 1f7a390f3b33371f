import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { pathWithin } from "../system/folder-source.js";
import type { SendCommand } from "./control.js";
import type { Log } from "./log.js";
import { requireState, withState } from "./open-state.js";
import { statePaths } from "./state-paths.js";

/** Makes `destination` a state folder that holds what `state` does. It appears whole or not at all. */
export async function backUp(state: string, destination: string, log: Log): Promise<void> {
  requireState(state);
  const target = resolve(destination);
  if ((existsSync(target) && readdirSync(target).length > 0) || pathWithin(resolve(state), target) !== null) {
    throw new CommandError(
      `${destination} is not empty, or lies inside the state folder`,
      "name a new folder elsewhere",
    );
  }
  mkdirSync(dirname(target), { recursive: true });
  const partial = mkdtempSync(`${target}.partial-`);
  try {
    copyFiles(state, partial);
    await withState(state, (from) => withState(partial, (to) => copyTables(from, to), log), log);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

function copyFiles(state: string, target: string): void {
  // A plain copy of `objects` may catch a database halfway through a write. `run` and `lock` belong to one process.
  const { objects, run, lock } = statePaths(state);
  for (const name of readdirSync(state)) {
    const from = resolve(state, name);
    if (![objects, run, lock].includes(from)) cpSync(from, join(target, name), { recursive: true });
  }
}

async function copyTables(from: SendCommand, to: SendCommand): Promise<void> {
  for (let after: number | null = 0; after !== null; ) {
    const dump: string = await (await from(`dump?after=${after}`)).text();
    await to("load", dump);
    after = JSON.parse(dump).next;
  }
}
