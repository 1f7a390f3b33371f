import { uint8ArrayToHex } from "uint8array-extras";
import { required } from "../../src/base/invariant.js";
import type { RequestContext } from "../context.js";
import type { Connection } from "../objects/connection-store.js";
import type { Session } from "../objects/session-store.js";
import type { Site } from "../site.js";
import { keyId } from "./keys.js";
import type { SignedInUser } from "./signed-in-user.js";

export type AboutConnection = Pick<Connection, "kind" | "label" | "place" | "expires">;

export async function newConnection(
  { env, site }: RequestContext,
  person: SignedInUser,
  session: Session,
  about: AboutConnection,
): Promise<Connection> {
  return {
    ...about,
    ...ownerOf(site, person),
    user: person.id,
    id: randomHex(8),
    created: Date.now(),
    session,
    subjects: person.subjects,
    keyId: await keyId(env),
  };
}

/** A listed user goes by their name, and anyone else by their id at their provider. An address can change hands. */
export function ownerOf(site: Site, { name, subjects }: SignedInUser): Pick<Connection, "owner" | "userStamp"> {
  const owner = subjects.find((subject) => !subject.startsWith("email "));
  return { owner: required(owner, "a name or a login"), userStamp: (name && site.user(name)?.stamp) ?? null };
}

export function randomHex(bytes: number): string {
  return uint8ArrayToHex(crypto.getRandomValues(new Uint8Array(bytes)));
}
