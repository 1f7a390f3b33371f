// A wiki with no `url` learns its address from its first deploy. Until then, its invitations wait in the state folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../system/atomic-write.js";
import { claimStateFolder } from "../system/state.js";

type UnsentLink = { readonly name: string; readonly link: string; readonly expires: number };

const ADDRESS_FILE = "address";
const QUEUE_FILE = "unsent-links.json";

/** The links at the address of the last deploy. Null if there has been none: they are then queued. */
export function resolveOrQueueLinks(state: string, invitations: readonly UnsentLink[]): string[] | null {
  if (existsSync(join(state, ADDRESS_FILE))) {
    const origin = readFileSync(join(state, ADDRESS_FILE), "utf8").trim();
    return invitations.map(({ link }) => atOrigin(origin, link));
  }
  claimStateFolder(state);
  const byName = new Map([...queuedLinks(state), ...invitations].map((each) => [each.name, each]));
  writeAtomically(join(state, QUEUE_FILE), JSON.stringify([...byName.values()]), 0o600);
  return null;
}

/** Stores the site's address. Returns the queued links at that address, and empties the queue. */
export function recordAddress(state: string, origin: string): UnsentLink[] {
  const links = queuedLinks(state).map((each) => ({ ...each, link: atOrigin(origin, each.link) }));
  claimStateFolder(state);
  writeAtomically(join(state, ADDRESS_FILE), `${origin}\n`);
  rmSync(join(state, QUEUE_FILE), { force: true });
  return links;
}

function queuedLinks(state: string): UnsentLink[] {
  const file = join(state, QUEUE_FILE);
  const all: UnsentLink[] = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : [];
  return all.filter(({ expires }) => expires > Date.now());
}

function atOrigin(origin: string, link: string): string {
  const { pathname, search } = new URL(link);
  return new URL(pathname + search, origin).href;
}
