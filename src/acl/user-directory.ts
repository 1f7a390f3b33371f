import { domainPatternOf, finderByName, foldName } from "../base/names.js";
import { isOpenAt, type TimeWindow } from "../base/time-window.js";
import { GroupGraph } from "./bounds.js";
import { type Group, type Identity, ownPrincipalsOf, type Principal } from "./membership.js";
import { type PrincipalsAt, untimed } from "./timed.js";

export type Account = {
  readonly name: string;
  /** Folded. */
  readonly emails: readonly string[];
  /** Stable ids, by provider or git host. */
  readonly logins: ReadonlyMap<string, string>;
  readonly disabled: boolean;
  /** Outside it, they are as if disabled. */
  readonly window: TimeWindow;
};

export function isEnabledAt({ disabled, window }: Account, time: number): boolean {
  return !disabled && isOpenAt(window, time);
}

/** Someone as they sign in, which is how they are recognised from one revision to the next. */
export type SignInIdentity =
  | { readonly by: "nothing" | "provider" }
  | { readonly by: "name"; readonly name: string }
  | { readonly by: "email"; readonly email: string }
  | { readonly by: "login"; readonly provider: string; readonly id: string };

export const ANONYMOUS: SignInIdentity = { by: "nothing" };

/** Someone whom a provider signs in, and who is not in `_users.yml`. */
export const UNLISTED: SignInIdentity = { by: "provider" };

/** The users and groups of one revision of a wiki. What depends on the time is answered for the present, unless one is given. */
export class UserDirectory<User extends Account = Account, UserGroup extends Group = Group> {
  readonly graph: GroupGraph;
  /** Finds a disabled user too. */
  readonly user: (name: string) => User | undefined;
  readonly group: (name: string) => UserGroup | undefined;
  /** Those who can sign in, push, and make shares, each within their window. */
  readonly enabledUsers: readonly User[];
  readonly #byEmail = new Map<string, User>();
  readonly #byLogin = new Map<string, User>();

  constructor(
    readonly users: readonly User[],
    readonly groups: readonly UserGroup[],
  ) {
    this.user = finderByName(users);
    this.group = finderByName(groups);
    this.enabledUsers = users.filter(({ disabled }) => !disabled);
    for (const user of users) {
      for (const email of user.emails) this.#byEmail.set(email, user);
      for (const login of user.logins) this.#byLogin.set(JSON.stringify(login), user);
    }
    this.graph = new GroupGraph(groups);
  }

  /** Where a user or an address may be written: a user's name may hold `@` too, and comes first. */
  meansAddress(text: string): boolean {
    return text.includes("@") && !this.user(text);
  }

  accountOf(person: SignInIdentity): User | undefined {
    if (person.by === "name") return this.user(person.name);
    if (person.by === "email") return this.#byEmail.get(foldName(person.email));
    return person.by === "login" ? this.#byLogin.get(JSON.stringify([person.provider, person.id])) : undefined;
  }

  /** A disabled user's name never leads to another user whose name differs only in letter case. */
  enabledUser(name: string, time = Date.now()): User | undefined {
    const user = this.user(name);
    return user && isEnabledAt(user, time) ? user : undefined;
  }

  /** Null for someone who cannot sign in. That goes for a disabled user, and for a name that is not listed. */
  identityOf(person: SignInIdentity, trusted = false, time = Date.now()): Identity | null {
    const account = this.accountOf(person);
    if (account) return isEnabledAt(account, time) ? { name: account.name, emails: account.emails, trusted } : null;
    if (person.by === "nothing" || person.by === "name") return null;
    return { name: null, emails: person.by === "email" ? [person.email] : [], trusted };
  }

  /** The principals that they have before groups. Someone who cannot sign in has those of an anonymous visitor. */
  ownPrincipals(person: SignInIdentity, time = Date.now()): Principal[] {
    return [...new Set(ownPrincipalsOf(this.identityOf(person, false, time)))];
  }

  /** All their principals, groups included, given further facts about them such as `trusted` or a claim. */
  principalsWith(person: SignInIdentity, facts: readonly Principal[] = [], time = Date.now()): PrincipalsAt {
    return this.graph.bounds(time, withFacts(this.ownPrincipals(person, time), facts)).certain;
  }
}

/** Adds the facts. Someone who is not signed in gets only share links, since the other facts come with signing in. */
export function withFacts(own: readonly Principal[], facts: readonly Principal[]): Principal[] {
  return [...own, ...(own.includes("signed-in") ? facts : facts.filter((fact) => !comesWithSignIn(fact)))];
}

export function comesWithSignIn(fact: Principal): boolean {
  return /^(trusted$|email:|claim:|group:)/.test(fact);
}

/** A fact is a principal that any visitor may or may not have: `trusted`, an email address, a claim or a share link. */
export function isFact(principal: Principal): boolean {
  return !/^(everyone$|signed-in$|anonymous$|user:|group:)/.test(principal);
}

/** The fact itself and, for an email address, its domain. */
export function impliedBy(fact: Principal): Principal[] {
  return fact.startsWith("email:") ? [fact, `email:${domainPatternOf(fact)}`] : [fact];
}

/** "user" and "alice" for `user:alice`; a word such as `everyone` is both. Dates are left out. */
export function partsOf(who: Principal): { kind: string; name: string } {
  const principal = untimed(who);
  const colon = principal.indexOf(":");
  return { kind: colon < 0 ? principal : principal.slice(0, colon), name: principal.slice(colon + 1) };
}

export function describeVisitor(person: SignInIdentity, facts: readonly Principal[] = []): string {
  const { addresses, claims, shares } = detailsOf(person, facts);
  const details = [
    addresses.length > 0 ? `at ${addresses.join(" and ")}` : [],
    claims.map((claim) => `with the claim ${claim}`),
    shares.map((share) => `with the share link ${share}`),
  ].flat();
  const basic = facts.includes("trusted") ? " (by HTTP Basic)" : "";
  return `${[nameOf(person, details.length > 0), details.join(", ")].join(" ").trim()}${basic}`;
}

/** What tells a visitor from others, besides a name. A pattern is left out beside an address that it covers. */
export function detailsOf(
  person: SignInIdentity,
  facts: readonly Principal[],
): Record<"addresses" | "claims" | "shares", string[]> {
  const named = (kind: string): string[] =>
    facts.map(partsOf).flatMap((parts) => (parts.kind === kind ? [parts.name] : []));
  const emails = [...new Set([...(person.by === "email" ? [person.email] : []), ...named("email")])];
  const addresses = emails.filter(
    (email) => !email.startsWith("*@") || !emails.some((other) => other !== email && other.endsWith(email.slice(1))),
  );
  return { addresses, claims: named("claim"), shares: named("share") };
}

function nameOf(person: SignInIdentity, hasDetails: boolean): string {
  if (person.by === "name") return person.name;
  if (person.by === "login") return `${person.provider}'s user ${person.id}`;
  if (person.by === "nothing") return "an anonymous visitor";
  return hasDetails ? "someone" : "anyone who is signed in";
}
