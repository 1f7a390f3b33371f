import { ruleSet } from "../acl/guard.js";
import type { GuardTable } from "../acl/guard-table.js";
import { timedParts } from "../acl/timed.js";
import { digestOf } from "../base/digest.js";
import { foldName } from "../base/names.js";
import { momentsOf } from "../base/time-window.js";
import type { AccountEntry, ProviderEntry } from "../format/auth-manifest.js";
import { type Manifest, packGroup, packUser, type UserEntry } from "../format/manifest.js";
import type { WikiDirectory } from "../model/directory.js";
import type { User } from "../model/people.js";
import type { Provider } from "../wiki/providers.js";
import type { WikiModel } from "../wiki/wiki.js";

/** 72 bits tell any two stamps apart, and the manifest holds one for every user. */
const STAMP_CHARACTERS = 12;

/** The manifest's users, groups and ways to sign in, and its moments. Call it once all other guards have their numbers. */
export function describePeople(
  { rules, settings, signIn, shares }: WikiModel,
  guards: GuardTable,
): Pick<Manifest, "users" | "groups" | "auth" | "moments"> {
  const { directory } = rules;
  const groups = directory.groups.map((group) => packGroup(group, (who) => guards.principal(who)));
  const timed = [...directory.enabledUsers, ...guards.principals.map(timedParts)];
  return {
    users: directory.enabledUsers.map((user) => packUser(userEntry(user, signIn.passwords))),
    groups,
    moments: momentsOf([...timed.map(({ window }) => window), ...shares.flatMap(({ windows }) => windows)]),
    auth: {
      mcp: settings.mcp,
      lifetimes: signIn.lifetimes,
      audit: signIn.audit,
      admins: guards.add(ruleSet(rules.admins)),
      providers: signIn.providers.map((provider) => providerEntry(provider, directory)),
      disabled: directory.users.filter(({ disabled }) => disabled).map(accountEntry),
      links: shares.flatMap(({ kind, id, hash, expires, windows, landing, by, note }) =>
        kind === "token" ? [] : { id, hash, expires, windows, landing, by: by ?? undefined, note: note ?? undefined },
      ),
      tokens: shares.flatMap(({ kind, id, hash, expires, windows, target }) =>
        kind === "token" ? { id, hash, expires, windows, user: target } : [],
      ),
    },
  };
}

function accountEntry({ name, emails, logins }: User): AccountEntry {
  return { name, emails, logins: [...logins] };
}

function userEntry(user: User, passwords: boolean): UserEntry {
  const [hash, invite] = passwords ? [user.passwordHash, user.invite] : [null, null];
  const stamp = digestOf(JSON.stringify([foldName(user.name), hash, invite?.hash])).slice(0, STAMP_CHARACTERS);
  return { ...accountEntry(user), displayName: user.displayName, hash, invite, stamp, window: user.window };
}

function providerEntry({ at: _at, id, label, allow, ...service }: Provider, directory: WikiDirectory): ProviderEntry {
  const claims = directory.groups
    .flatMap(({ claims = [] }) => claims)
    .filter(({ provider }) => provider === id)
    // GitHub's names ignore letter case.
    .map(
      ({ name, value, who }) =>
        [name, service.type === "github" ? value.toLowerCase() : value.normalize("NFC"), who] as const,
    );
  const names = [...new Set(claims.map(([name]) => name))].sort();
  return { ...service, id, label, allow, claims, stamp: digestOf(JSON.stringify([id, service, names])) };
}
