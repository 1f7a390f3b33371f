// A wiki with no `url` learns its address from its first deploy. Until then, its invitations wait in the state folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../system/generated-folder.js";
import { claimStateFolder } from "../system/state.js";

export type Unsent = { readonly name: string; readonly link: string; readonly expires: number };

const ADDRESS = "address";
const UNSENT = "unsent-links.json";

/** The link at the address of the last deploy. If there has been none, it is kept for `deployedAt`, and this is null. */
export function placeOrKeep(state: string, invitation: Unsent): string | null {
  if (existsSync(join(state, ADDRESS))) return at(readFileSync(join(state, ADDRESS), "utf8").trim(), invitation.link);
  claimStateFolder(state);
  const others = waiting(state).filter(({ name }) => name !== invitation.name);
  writeAtomically(join(state, UNSENT), JSON.stringify([...others, invitation]), 0o600);
  return null;
}

/** Remembers the address, and gives up the links that waited for it. */
export function deployedAt(state: string, origin: string): Unsent[] {
  const links = waiting(state).map((each) => ({ ...each, link: at(origin, each.link) }));
  claimStateFolder(state);
  writeAtomically(join(state, ADDRESS), `${origin}\n`);
  rmSync(join(state, UNSENT), { force: true });
  return links;
}

function waiting(state: string): Unsent[] {
  const all: Unsent[] = existsSync(join(state, UNSENT)) ? JSON.parse(readFileSync(join(state, UNSENT), "utf8")) : [];
  return all.filter(({ expires }) => expires > Date.now());
}

function at(origin: string, link: string): string {
  const { pathname, search } = new URL(link);
  return new URL(pathname + search, origin).href;
}
