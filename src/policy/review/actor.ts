import type { KnownVisitor } from "../../acl/claim-caveat.js";
import { Membership, ownPrincipalsOf, type Principal } from "../../acl/membership.js";
import { ANONYMOUS, isFact, UNLISTED } from "../../acl/user-directory.js";
import { foldName } from "../../base/names.js";
import type { Committer } from "../../format/commit-trailer.js";
import type { WikiDirectory } from "../../model/directory.js";

/** The person who makes a change, as one revision's users and groups describe them. */
export type Actor = {
  /** For messages. */
  readonly name: string;
  /** Their name in `_users.yml`. */
  readonly user: string | null;
  /** What their comments give as `author`. */
  readonly author: string;
  /** The values of `author` that mark a comment as theirs. */
  readonly signatures: readonly string[];
  /** When they make the change. `principals` are theirs at that time. */
  readonly time: number;
  readonly principals: ReadonlySet<Principal>;
  /** For asking what they hold at other times, or in another revision. */
  readonly visitor: KnownVisitor;
};

export function listedUser(name: string, trusted = false): Committer {
  return { name, emails: [], trusted };
}

/** The `author` of a comment by this person. */
export function authorOf(person: Committer): string {
  return person === null ? "anonymous" : (person.name ?? foldName(person.emails[0] ?? "signed-in"));
}

/** A person by the users of an earlier commit. Someone who had no account then counts as any other who is signed in. */
export function formerActorOf(directory: WikiDirectory, person: Committer, time: number): Actor | undefined {
  const wasListed = person?.name && directory.user(person.name);
  return actorOf(directory, person && !wasListed ? { ...person, name: null } : person, time);
}

/** Undefined for someone who cannot sign in: their change is refused, not taken as an anonymous one. */
export function actorOf(directory: WikiDirectory, person: Committer, time = Date.now()): Actor | undefined {
  const membership = new Membership(directory.groups);
  if (person === null) {
    const principals = membership.principalsOf(null, [], time);
    const visitor = { person: ANONYMOUS, facts: [] };
    return {
      name: "an anonymous visitor",
      user: null,
      author: authorOf(null),
      signatures: [],
      time,
      principals,
      visitor,
    };
  }
  const holders = person.emails.flatMap((email) => directory.accountOf({ by: "email", email }) ?? []);
  const user = person.name === null ? holders[0] : directory.user(person.name);
  const name = user?.name ?? person.name;
  if (name !== null && !directory.identityOf({ by: "name", name }, false, time)) return undefined;
  const emails = [...person.emails.map(foldName), ...(user?.emails ?? [])];
  const known = { ...person, name: user?.name ?? null, emails };
  return {
    name: known.name ?? emails[0] ?? "this person",
    user: known.name,
    author: authorOf(known),
    signatures: [...(user ? [user.name] : []), ...emails],
    time,
    principals: membership.principalsOf(known, [], time),
    visitor: {
      person: user ? { by: "name", name: user.name } : UNLISTED,
      facts: ownPrincipalsOf(known).filter(isFact),
    },
  };
}
