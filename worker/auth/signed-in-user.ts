import type { Identity } from "../../src/acl/membership.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { subjectsOf } from "../../src/format/session-subjects.js";

type SignInMethod = "password" | "basic" | "token" | "provider" | "assistant";

/** Someone who is signed in, whether `_users.yml` lists them or only a provider vouches for them. */
export type SignedInUser = Identity & {
  /** Their name in `_users.yml`, else a verified address, else `provider:id`. For records, never for rules. */
  readonly id: string;
  /** To show. At a provider people choose this themselves. */
  readonly displayName: string;
  /** An address that is known to be theirs, for commits. */
  readonly email: string | null;
  readonly way: SignInMethod;
  /** The provider, if they came through one. */
  readonly provider?: string;
  /** Not listed, and let in only because their provider allows everyone. */
  readonly isStranger?: boolean;
  /** The keys by which their sessions can be ended: their name, addresses and logins. */
  readonly subjects: readonly string[];
  /** Equal for two people only if all the above is. */
  readonly key: string;
};

export function listedPerson(user: UserEntry, way: Exclude<SignInMethod, "provider" | "assistant">): SignedInUser {
  const { name, displayName, emails } = user;
  const identity = { name, emails, trusted: way === "basic" };
  return {
    ...identity,
    id: name,
    displayName,
    email: emails[0] ?? null,
    way,
    subjects: subjectsOf(user),
    key: `${way} ${name}`,
  };
}

/** The same person, as whom their assistant reads. */
export function asAssistant(person: SignedInUser): SignedInUser {
  return { ...person, way: "assistant", trusted: false, key: `assistant ${person.key}` };
}

/** Whether they signed in themselves. A bearer token or an assistant only acts for them. */
export function isInPerson({ way }: SignedInUser): boolean {
  return way === "password" || way === "basic" || way === "provider";
}

/** Their subjects, less the unverified addresses, which may be someone else's. */
export function provenSubjects({ name, emails, subjects }: SignedInUser): string[] {
  return [...subjectsOf({ name, emails, logins: [] }), ...subjects.filter((subject) => subject.startsWith("login "))];
}
