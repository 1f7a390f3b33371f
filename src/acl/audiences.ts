import { principalsIn } from "./bounds.js";
import { signInIdentitiesOf } from "./candidates.js";
import type { Guard } from "./guard.js";
import type { Principal } from "./membership.js";
import { untimed } from "./timed.js";
import {
  ANONYMOUS,
  impliedBy,
  isFact,
  partsOf,
  type SignInIdentity,
  UNLISTED,
  type UserDirectory,
} from "./user-directory.js";

export const AUDIENCE_KINDS = ["anonymous", "signed-in", "user", "group", "email", "claim", "login", "share"] as const;
export type AudienceKind = (typeof AUDIENCE_KINDS)[number];

/** A row of the access matrix. The row of a group, email pattern or claim is a signed-in visitor who has only that. */
export type Audience = {
  /** Such as "user:alice", "group:hr" or "user:alice (trusted)"; the same in every revision. */
  readonly id: string;
  readonly kind: AudienceKind;
  readonly name: string;
  /** Signed in by HTTP Basic. */
  readonly trusted: boolean;
  readonly person: SignInIdentity;
  readonly facts: readonly Principal[];
};

/** The rows for one revision, or for several that are compared. Links, claims and `trusted` get rows if `guards` name them. */
export function audiencesOf(revisions: readonly UserDirectory[], guards: Iterable<Guard>): Audience[] {
  const named = new Set<Principal>();
  for (const guard of new Set(guards)) principalsIn(guard, named);
  const groups = revisions.flatMap((revision) => revision.groups);
  for (const { members, except } of groups) for (const who of [...members, ...except]) named.add(untimed(who));

  const isUnlisted = (email: string): boolean => !revisions.some((each) => each.accountOf({ by: "email", email }));
  const plain = [
    ...signInIdentitiesOf(revisions).map(audienceOfPerson),
    ...groups.map(({ name }) => audience("group", name, UNLISTED, [`group:${name}`])),
    ...[...named].filter(isFact).flatMap((fact): Audience[] => {
      const { kind, name } = partsOf(fact);
      if (kind === "share") return [audience(kind, name, ANONYMOUS, [fact])];
      const isRow = kind === "claim" || (kind === "email" && isUnlisted(name));
      return isRow ? [audience(kind, name, UNLISTED, impliedBy(fact))] : [];
    }),
  ];
  const trusted = plain
    .filter(({ kind }) => named.has("trusted") && ["signed-in", "user", "group"].includes(kind))
    .map((row): Audience => ({ ...row, id: `${row.id} (trusted)`, trusted: true, facts: [...row.facts, "trusted"] }));
  return [...new Map([...plain, ...trusted].map((row) => [row.id, row])).values()].sort(
    (a, b) => AUDIENCE_KINDS.indexOf(a.kind) - AUDIENCE_KINDS.indexOf(b.kind) || (a.id < b.id ? -1 : 1),
  );
}

export function audienceOfPerson(person: SignInIdentity): Audience {
  if (person.by === "name") return audience("user", person.name, person);
  if (person.by === "email") return audience("email", person.email, person);
  if (person.by === "login") return audience("login", `${person.provider}:${person.id}`, person);
  const word = person.by === "nothing" ? "anonymous" : "signed-in";
  return { ...audience(word, word, person), id: word };
}

function audience(
  kind: AudienceKind,
  name: string,
  person: SignInIdentity,
  facts: readonly Principal[] = [],
): Audience {
  return { id: `${kind}:${name}`, kind, name, trusted: false, person, facts };
}
