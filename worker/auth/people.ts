import { untimed } from "../../src/acl/timed.js";
import { entryOf } from "../../src/base/collections.js";
import { domainPatternOf } from "../../src/base/names.js";
import type { AccountEntry, ProviderEntry } from "../../src/format/auth-manifest.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import type { Site } from "../site.js";
import { perSite } from "./per-site.js";
import type { Profile } from "./providers/profile.js";
import { listedPerson, type SignedInUser } from "./signed-in-user.js";

/** Why someone whom a provider vouches for may still not come in. */
type Denial = "disabled" | "not-allowed" | "unverified-email" | "ambiguous";

export const peopleOf = perSite((site) => new People(site));

/** Finds the signed-in user for an entry of `_users.yml` or a provider's profile, under one build. */
class People {
  readonly #listed = {
    password: new Map<UserEntry, SignedInUser>(),
    basic: new Map<UserEntry, SignedInUser>(),
    token: new Map<UserEntry, SignedInUser>(),
  };
  readonly #admitted = new WeakMap<Profile, SignedInUser | Denial>();
  readonly #bySubject = new Map<string, AccountEntry>();
  readonly #disabled: ReadonlySet<AccountEntry>;
  /** The principals that some group names under `except`. */
  readonly #excepted: ReadonlySet<string>;

  constructor(private readonly site: Site) {
    const { groups, principals } = site.manifest;
    this.#disabled = new Set(site.disabled);
    for (const account of [...site.users, ...site.disabled]) {
      for (const subject of subjectsOf(account)) this.#bySubject.set(subject, account);
    }
    this.#excepted = new Set(groups.flatMap(([, , except]) => except.map((who) => untimed(entryOf(principals, who)))));
  }

  provider(id: string): ProviderEntry | undefined {
    return this.site.manifest.auth.providers.find((provider) => provider.id === id);
  }

  listed(user: UserEntry, way: "password" | "basic" | "token"): SignedInUser {
    const known = this.#listed[way].get(user);
    if (known) return known;
    const person = listedPerson(user, way);
    this.#listed[way].set(user, person);
    return person;
  }

  disabledUser(name: string): AccountEntry | undefined {
    const account = this.#find({ name });
    return account && this.#disabled.has(account) ? account : undefined;
  }

  /** It may be disabled. A user whose name merely looks like the address is not the one. */
  accountWithAddress(email: string): AccountEntry | undefined {
    return this.#find({ emails: [email] });
  }

  admit(provider: ProviderEntry, profile: Profile): SignedInUser | Denial {
    const known = this.#admitted.get(profile);
    if (known) return known;
    const outcome = this.#decide(provider, profile);
    this.#admitted.set(profile, outcome);
    return outcome;
  }

  /** The account that a profile belongs to, if any, even if they are refused. */
  accountOf({ id }: ProviderEntry, profile: Profile): AccountEntry | undefined {
    return this.#find({ logins: [[id, profile.subject]] }) ?? this.#accountsWith(profile.emails)[0];
  }

  /** Whether an id is a user's, and the rules need no address from the provider: the entry has one, or they name none. */
  isKnownByLogin({ id }: ProviderEntry, subject: string): boolean {
    const account = this.#find({ logins: [[id, subject]] });
    const namesAddresses = this.site.manifest.principals.some((who) => untimed(who).startsWith("email:"));
    return account !== undefined && (account.emails.length > 0 || !namesAddresses);
  }

  #decide(provider: ProviderEntry, profile: Profile): SignedInUser | Denial {
    const account = this.accountOf(provider, profile);
    if (account && this.#disabled.has(account)) return "disabled";
    const boundTo = account?.logins.find(([at]) => at === provider.id)?.[1];
    if (boundTo !== profile.subject) {
      // An address can pass to a new colleague, or to a second account; an id cannot.
      if (boundTo !== undefined || this.#accountsWith(profile.emails).length > 1) return "ambiguous";
      // A listed user who was let in as an unlisted one would escape the rules that deny them by name.
      if (!account && this.#accountsWith(profile.unverified).length > 0) return "unverified-email";
    }
    const person = this.#signedInUser(provider, profile, account && this.site.user(account.name));
    // Leaving an address unverified must not be a way around an `except` that names it.
    const evadesExcept = (email: string): boolean =>
      !person.emails.includes(email) &&
      [email, domainPatternOf(email)].some(
        (form) => this.#excepted.has(`email:${form}`) && !this.site.viewer(person).principals.has(`email:${form}`),
      );
    if (profile.unverified.some(evadesExcept)) return "unverified-email";
    const { principals } = this.site.viewer(person);
    if (provider.allow.some((who) => principals.has(who))) return person;
    return profile.emails.length === 0 && profile.unverified.length > 0 ? "unverified-email" : "not-allowed";
  }

  #signedInUser(provider: ProviderEntry, profile: Profile, user: UserEntry | undefined): SignedInUser {
    const name = user?.name ?? null;
    const emails = [...(user?.emails ?? []), ...profile.emails.filter((email) => !this.accountWithAddress(email))];
    const claimed = new Map(profile.claims.map(([claim, values]) => [claim, new Set(values)]));
    const claims = provider.claims.flatMap(([claim, value, who]) => (claimed.get(claim)?.has(value) ? who : []));
    const id = name ?? emails[0] ?? `${provider.id}:${profile.subject}`;
    const displayName = user?.displayName ?? (profile.name || id);
    const subjects = subjectsOf({
      name,
      emails: [...emails, ...profile.unverified],
      logins: [[provider.id, profile.subject]],
    });
    return {
      name,
      emails,
      claims,
      trusted: false,
      id,
      displayName,
      email: emails[0] ?? null,
      subjects,
      way: "provider",
      provider: provider.id,
      isStranger: !user && claims.length === 0 && provider.allow.includes("everyone"),
      key: JSON.stringify([name, displayName, emails, subjects, claims]),
    };
  }

  #accountsWith(emails: readonly string[]): AccountEntry[] {
    return [...new Set(emails.flatMap((email) => this.accountWithAddress(email) ?? []))];
  }

  #find(identifiers: Partial<AccountEntry>): AccountEntry | undefined {
    const [subject = ""] = subjectsOf({ name: null, emails: [], logins: [], ...identifiers });
    return this.#bySubject.get(subject);
  }
}
