import { foldName } from "../../src/acl/names.js";
import type { Identity } from "../../src/acl/visitor.js";
import type { AccountEntry } from "../../src/build/auth-manifest.js";
import type { UserEntry } from "../../src/build/manifest.js";

export type Way = "password" | "basic" | "token" | "provider";

/** Someone who is signed in, whether `_users.yml` lists them or only a provider vouches for them. */
export type Person = Identity & {
  /** Their name in `_users.yml`, else a verified address, else `provider:id`. For records, never for rules. */
  readonly id: string;
  /** To show. At a provider people choose this themselves. */
  readonly displayName: string;
  /** An address that is known to be theirs, for commits. */
  readonly email: string | null;
  readonly way: Way;
  /** The provider, if they came through one. */
  readonly provider?: string;
  /** Not listed, and let in only because their provider allows everyone. */
  readonly isStranger?: boolean;
  /** Equal for two people only if all the above is. */
  readonly key: string;
};

export function listedPerson({ name, displayName, emails }: UserEntry, way: Exclude<Way, "provider">): Person {
  const trusted = way === "basic";
  return { id: name, name, displayName, email: emails[0] ?? null, emails, trusted, way, key: `${way} ${name}` };
}

/** What someone's sessions can be ended by. */
export function subjectsOf({ name, emails, logins }: Omit<AccountEntry, "name"> & { name: string | null }): string[] {
  return [
    ...(name === null ? [] : [`user ${foldName(name)}`]),
    ...emails.map((email) => `email ${email}`),
    ...logins.map(([provider, id]) => `login ${provider} ${id}`),
  ];
}
