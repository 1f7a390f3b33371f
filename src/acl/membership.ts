import { domainPatternOf, foldName } from "../base/names.js";
import { isOpenAt } from "../base/time-window.js";
import { PrincipalsAt, type TimedParts, timedParts } from "./timed.js";

/** Something that a sign-in provider says of a visitor. Make one with `claimPrincipal`. */
export type Claim = `claim:${string}`;

/** Users and groups are spelt as their files spell them. An email is folded, or is `*@domain`. See timed.ts for `timed:`. */
export type Principal =
  | "everyone"
  | "signed-in"
  | "anonymous"
  | "trusted"
  | `user:${string}`
  | `group:${string}`
  | `email:${string}`
  | `share:${string}`
  | `timed:${string}`
  | Claim;

/** A visitor, as the evaluator sees one. */
export type Principals = Pick<ReadonlySet<Principal>, "has">;

/** Someone who is signed in. `name` is null if they are not in `_users.yml`. */
export type Identity = {
  readonly name: string | null;
  readonly emails: readonly string[];
  readonly trusted: boolean;
  readonly claims?: readonly Claim[];
};

/** Like `claim:corp:groups=people-ops`. Letter case counts in the name and the value, as it does at providers. */
export function claimPrincipal(provider: string, name: string, value: string): Claim {
  const escapedName = name.replaceAll("%", "%25").replaceAll("=", "%3D");
  return `claim:${foldName(provider)}:${escapedName}=${value.normalize("NFC")}`;
}

/** An entry with dates is a timed principal. */
export type Group = {
  readonly name: string;
  readonly members: readonly Principal[];
  readonly except: readonly Principal[];
};

/** Works out all of a visitor's principals, through groups of any depth. */
export class Membership {
  readonly #groupsListing = new Map<Principal, TimedParts[]>();
  readonly #withExceptions: readonly Group[];

  constructor(groups: readonly Group[]) {
    for (const { name, members } of groups) {
      for (const { who: member, window } of members.map(timedParts)) {
        const listing = this.#groupsListing.get(member) ?? [];
        listing.push({ who: `group:${name}`, window });
        this.#groupsListing.set(member, listing);
      }
    }
    this.#withExceptions = groups.filter(({ except }) => except.length > 0);
  }

  /** `shares` are the ids of the share links that the visitor holds, signed in or not. */
  principalsOf(identity: Identity | null, shares: readonly string[] = [], time = Date.now()): PrincipalsAt {
    const own = [...ownPrincipalsOf(identity), ...shares.map((id): Principal => `share:${id}`)];
    let excluded = new Set<Principal>();
    // Each round settles one more layer of `except`. The build refuses a cycle through one.
    for (let round = 0; round <= this.#withExceptions.length; round++) {
      const reached = this.#reach(own, excluded, time);
      const nowExcluded = this.#withExceptions
        .filter(({ except }) => except.some((who) => reached.has(who)))
        .map(({ name }): Principal => `group:${name}`);
      if (nowExcluded.length === excluded.size && nowExcluded.every((group) => excluded.has(group))) return reached;
      excluded = new Set(nowExcluded);
    }
    throw new Error("a group's `except` depends on the group itself");
  }

  #reach(own: readonly Principal[], excluded: ReadonlySet<Principal>, time: number): PrincipalsAt {
    const reached = new PrincipalsAt(time, own);
    for (const member of reached) {
      for (const { who: group, window } of this.#groupsListing.get(member) ?? []) {
        if (isOpenAt(window, time) && !excluded.has(group)) reached.add(group);
      }
    }
    return reached;
  }
}

/** The principals that a visitor has before groups. */
export function ownPrincipalsOf(identity: Identity | null): Principal[] {
  if (!identity) return ["everyone", "anonymous"];
  const own: Principal[] = ["everyone", "signed-in", ...(identity.claims ?? [])];
  if (identity.trusted) own.push("trusted");
  if (identity.name !== null) own.push(`user:${identity.name}`);
  for (const email of identity.emails.map(foldName)) {
    own.push(`email:${email}`, `email:${domainPatternOf(email)}`);
  }
  return own;
}
