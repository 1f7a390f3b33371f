import { join, resolve } from "node:path";

/** What a server keeps in a state folder. */
export function statePaths(state: string) {
  const run = resolve(state, "run");
  return {
    /** Held by the one process that may open `objects`. */
    lock: resolve(state, ".lock"),
    /** The Durable Object's database. */
    objects: resolve(state, "objects"),
    /** Lasts as long as one server runs. Only that server's account can read it. */
    run,
    /** The server's own copy of the build's assets. */
    assets: join(run, "assets"),
    /** The running worker's `ControlAddress`, as JSON. */
    control: join(run, "control.json"),
  } as const;
}
