import { once } from "node:events";
import { printable } from "../base/diagnostic.js";
import type { Filter } from "../format/audit-events.js";
import type { SendCommand } from "../serve/control.js";

/** Prints the matching events, oldest first, a piece at a time. */
export async function printTrail(ask: SendCommand, filter: Filter): Promise<void> {
  let query: string | undefined = new URLSearchParams(Object.entries(filter).filter(([, value]) => value)).toString();
  while (query !== undefined && process.stdout.writable) {
    const response = await ask(`audit?${query}`);
    // These escapes are JSON's too, so each line means the same afterwards.
    const lines = (await response.text()).split("\n").map(printable).join("\n");
    // The only error here is a reader, such as `head`, that has had enough.
    if (!process.stdout.write(lines) && !(await once(process.stdout, "drain").catch(() => false))) return;
    query = /^<\?(.*)>; rel="next"$/.exec(response.headers.get("Link") ?? "")?.[1];
  }
}
