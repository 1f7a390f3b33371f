// Where each user stands: from their entry, the rules' dates and the state.

import { groupBy, lazy } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import { DAY_MS } from "../../base/time.js";
import { hasProviderIdentity } from "../../changes/users/disable.js";
import { isUsableIn } from "../../changes/users/invite.js";
import { unpackUser } from "../../format/manifest.js";
import { subjectsOf } from "../../format/session-subjects.js";
import type { User } from "../../model/people.js";
import { SOON_DAYS } from "../../policy/access-review/report.js";
import { outlastingIn } from "../../policy/entry-ends.js";
import type { EditContext } from "../edit-context.js";

/**
 * `invited` and `expired` have not used their invitation. `unset` has no password, and no provider could know them.
 */
export type Status = "active" | "invited" | "expired" | "unset" | "starts" | "ended" | "disabled" | Unfinished;

/**
 * Where the repository and the site disagree. `locked` are suspended, and their entry is not disabled. `unserved` are
 * disabled by a commit that is not served, and nothing else keeps them out.
 */
export type Unfinished = "locked" | "unserved";

/** `what` is the file whose entry for them ends. It is null for the account itself. */
export type Ending = { readonly what: FilePath | null; readonly until: number };

export type Standing = {
  readonly user: User;
  readonly status: Status;
  readonly lastSignIn: number | undefined;
  /** What ends within `SOON_DAYS` and takes something from them, in order. */
  readonly endings: readonly Ending[];
};

export function standingsOf(context: EditContext): (user: User) => Standing {
  const { wiki, actor } = context;
  // Choosing a password signs in too.
  const lastSignIns = new Map(context.ask("lastEvents", ["sign-in", "password-set"]));
  const usedInvitations = usedInvitationsOf(context);
  const unfinished = unfinishedOf(context);
  const hasProviders = wiki.signIn.providers.length > 0;
  const statusOf = (user: User): Status => {
    const { disabled, window, invite, passwordHash } = user;
    if (disabled) return "disabled";
    if (window.until <= actor.time) return "ended";
    if (window.from > actor.time) return "starts";
    const hasPassword = passwordHash !== null || (invite !== null && usedInvitations.has(invite.hash));
    if (hasPassword || (hasProviders && lastSignIns.has(user.name))) return "active";
    if (invite) return invite.expires > actor.time ? "invited" : "expired";
    return hasProviders && hasProviderIdentity(user) ? "active" : "unset";
  };

  const isSoon = ({ until }: { readonly until: number }): boolean =>
    until > actor.time && until <= actor.time + SOON_DAYS * DAY_MS;
  const { directory, timedEntries } = wiki.rules;
  const isOutlasted = outlastingIn(wiki);
  const entries = groupBy(
    timedEntries.filter((entry) => isSoon(entry.window) && !isOutlasted(entry)),
    ({ text }) => directory.user(text) ?? directory.accountOf({ by: "email", email: text }),
  );
  const endingsOf = (user: User): Ending[] =>
    [
      { what: null, until: user.window.until },
      ...(entries.get(user) ?? []).map(({ at, window }) => ({ what: at.file, until: window.until })),
    ]
      .filter((ending) => !user.disabled && isSoon(ending))
      // A role has an entry for each of its rights.
      .filter(
        ({ what, until }, index, all) => all.findIndex((each) => each.what === what && each.until === until) === index,
      )
      .sort((a, b) => a.until - b.until);
  return (user) => ({
    user,
    status: unfinished(user) ?? statusOf(user),
    lastSignIn: lastSignIns.get(user.name),
    endings: endingsOf(user),
  });
}

export function unfinishedOf(context: EditContext): (user: User) => Unfinished | undefined {
  const suspended = new Set(context.ask("suspended", null));
  const served = lazy(() => new Map(context.manifest.users.map(unpackUser).map(({ name, window }) => [name, window])));
  return (user) => {
    const isSuspended = suspended.size > 0 && subjectsOf(user).some((subject) => suspended.has(subject));
    if (!user.disabled) return isSuspended ? "locked" : undefined;
    const window = served().get(user.name);
    return !isSuspended && window && window.until > context.actor.time ? "unserved" : undefined;
  };
}

/** One that has not expired, and with which nobody has chosen a password. */
export function hasUnusedInvitation(context: EditContext, { invite, disabled, window, passwordHash }: User): boolean {
  if (!invite || disabled || passwordHash !== null || !context.wiki.signIn.passwords) return false;
  return (
    isUsableIn(window, { now: context.actor.time, expires: invite.expires }) &&
    !usedInvitationsOf(context).has(invite.hash)
  );
}

/** Their hashes. */
function usedInvitationsOf(context: EditContext): Set<string> {
  const stamps = new Set(context.ask("ownPasswords", null));
  const users = context.manifest.users.map(unpackUser);
  return new Set(users.flatMap(({ stamp, invite }) => (invite && stamps.has(stamp) ? invite.hash : [])));
}

/** In the alphabet of the wiki's language. */
export function byName<Item>({ manifest }: EditContext, nameOf: (item: Item) => string): (a: Item, b: Item) => number {
  const { compare } = new Intl.Collator(manifest.site.language, { numeric: true });
  return (a, b) => compare(nameOf(a), nameOf(b));
}
