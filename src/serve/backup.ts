import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { pathWithin } from "../system/folder-source.js";
import type { SendCommand } from "./control.js";
import type { Log } from "./log.js";
import { requireState, withState } from "./open-state.js";

/** A plain copy of `objects` may catch a database halfway through a write. `run` and `.lock` belong to one process. */
const NOT_COPIED = ["objects", "run", ".lock"];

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
    for (const name of readdirSync(state).filter((each) => !NOT_COPIED.includes(each))) {
      cpSync(join(state, name), join(partial, name), { recursive: true });
    }
    await withState(state, (from) => withState(partial, (to) => copyTables(from, to), log), log);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}

async function copyTables(from: SendCommand, to: SendCommand): Promise<void> {
  for (let after: number | null = 0; after !== null; ) {
    const dump: string = await (await from(`dump?after=${after}`)).text();
    await to("load", dump);
    after = JSON.parse(dump).next;
  }
}
