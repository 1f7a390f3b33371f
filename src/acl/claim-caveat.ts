// A provider tells of someone's claims only when they sign in, so no report knows a person's. It can only say which matter.

import { principalsIn } from "./bounds.js";
import { effectiveGuard, type Guards } from "./can.js";
import { admits, type Guard, NO_ONE } from "./guard.js";
import type { Principal } from "./membership.js";
import type { Right } from "./rights.js";
import type { SignInIdentity, UserDirectory } from "./user-directory.js";

export type KnownVisitor = { readonly person: SignInIdentity; readonly facts: readonly Principal[] };

/** The claims, any one of which would turn the answer round for this person. None if no provider can vouch for them. */
export function decidingClaims(
  directory: UserDirectory,
  { person, facts }: KnownVisitor,
  guards: Guards,
  right: Right,
  time: number,
): Principal[] {
  if (!mayHaveClaims(directory, person)) return [];
  const guard = effectiveGuard(right, (each) => guards[each] ?? NO_ONE);
  const admitsWith = (...more: Principal[]): boolean =>
    admits(guard, directory.principalsWith(person, [...facts, ...more], time));
  const claims = claimsBehind(directory, [guard]);
  return claims.filter((claim) => admitsWith(claim) !== admitsWith());
}

/** Whether this is a particular person whom a provider can recognise. */
export function mayHaveClaims(directory: UserDirectory, person: SignInIdentity): boolean {
  const account = directory.accountOf(person);
  return account ? account.emails.length + account.logins.size > 0 : person.by === "email";
}

/** The claims in the groups that these guards name. */
export function claimsBehind({ graph }: UserDirectory, guards: readonly Guard[]): Principal[] {
  const named = guards.flatMap((guard) => [...principalsIn(guard)]);
  return [...graph.below(named)].filter((who) => who.startsWith("claim:"));
}
