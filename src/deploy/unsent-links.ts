// A wiki with no `url` learns its address from its first deploy. Until then, its invitations wait in the state folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../system/atomic-write.js";
import { claimStateFolder } from "../system/state.js";

type UnsentLink = { readonly name: string; readonly link: string; readonly expires: number };

const ADDRESS_FILE = "address";
const QUEUE_FILE = "unsent-links.json";

/** The link at the address of the last deploy. Null if there has been none: the link is then queued. */
export function resolveOrQueueLink(state: string, invitation: UnsentLink): string | null {
  if (existsSync(join(state, ADDRESS_FILE)))
    return atOrigin(readFileSync(join(state, ADDRESS_FILE), "utf8").trim(), invitation.link);
  claimStateFolder(state);
  const others = queuedLinks(state).filter(({ name }) => name !== invitation.name);
  writeAtomically(join(state, QUEUE_FILE), JSON.stringify([...others, invitation]), 0o600);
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
