// The people that someone names for a group or a grant.

import type { Audience } from "../acl/audiences.js";
import { Explainer } from "../acl/explain.js";
import { allOf, anyoneOf, type Guard } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import { Timeline } from "../acl/timeline.js";
import { ANONYMOUS, impliedBy, partsOf, UNLISTED, withFacts } from "../acl/user-directory.js";
import { CommandError, quote, Report, startOf } from "../base/diagnostic.js";
import { foldName, isEmailOrDomain } from "../base/names.js";
import { TOP } from "../base/paths.js";
import { parseDuration, toSecond } from "../base/time.js";
import { fromNowOn, joined, type TimeWindow } from "../base/time-window.js";
import { requireWhen } from "../base/when.js";
import { whyNotEnabled } from "../model/people.js";
import type { TimedName } from "../model/rules.js";
import type { WikiModel } from "../wiki/wiki.js";

/** `name` is how to write them in a file. `person` and `facts` describe a visitor who is nothing more than that. */
export type Named = { readonly name: string; readonly who: Principal } & Pick<Audience, "person" | "facts">;

/** Reads users, by name or address, groups, other addresses and words such as `signed-in`. A text may hold several, with commas. */
export function resolveNames({ rules }: WikiModel, typed: readonly string[]): Named[] {
  const principalOf = (text: string): Principal => {
    if (rules.directory.meansAddress(text) && isEmailOrDomain(text)) {
      const user = rules.directory.accountOf({ by: "email", email: text });
      return user ? `user:${user.name}` : `email:${foldName(text)}`;
    }
    const report = new Report();
    const who = rules.resolve({ text, at: startOf(TOP) }, report);
    if (who) return who;
    const [{ cause, fix } = { cause: `${quote(text)} names no one`, fix: "name a user or a group" }] =
      report.diagnostics;
    throw new CommandError(cause, fix);
  };
  const texts = typed.flatMap((text) => text.split(",")).flatMap((text) => text.trim() || []);
  if (texts.length === 0) throw new CommandError("nobody is named", "name a user or a group");
  return Array.from(new Set(texts.map(principalOf)), namedAs);
}

export function namedAs(who: Principal): Named {
  return { name: partsOf(who).name, who, ...visitorWhoIs(who) };
}

function visitorWhoIs(who: Principal): Pick<Audience, "person" | "facts"> {
  const { kind, name } = partsOf(who);
  if (kind === "user") return { person: { by: "name", name }, facts: [] };
  if (kind === "everyone" || kind === "anonymous") return { person: ANONYMOUS, facts: [] };
  return { person: UNLISTED, facts: impliedBy(who) };
}

/** When a guard admits them. The times at which a user cannot sign in do not count. */
export function whenAdmitted(
  { rules }: WikiModel,
  { who, person, facts }: Named,
  guard: Guard,
  within: TimeWindow,
): TimeWindow[] {
  return new Timeline(rules.directory, person, facts).whenAdmitted(allOf([anyoneOf([who]), guard]), within);
}

/** When a list has an entry of this very name. */
export function whenListed(list: readonly TimedName[], name: string): TimeWindow[] {
  return joined(list.filter((entry) => foldName(entry.name) === foldName(name)).map(({ window }) => window));
}

export function explainerFor({ rules: { directory } }: WikiModel, { person, facts }: Named, time: number): Explainer {
  return new Explainer(directory.graph, withFacts(directory.ownPrincipals(person, time), facts), time);
}

/** Refuses a user who cannot sign in at any time `within`, since nothing that they are given would have an effect. */
export function requireEnabled(wiki: WikiModel, named: Named, within: TimeWindow): void {
  const user = wiki.rules.directory.accountOf(named.person);
  if (!user || whenAdmitted(wiki, named, anyoneOf([named.who]), within).length > 0) return;
  const state = whyNotEnabled(user, within.from, wiki.settings.timezone);
  throw new CommandError(
    `${quote(user.name)} is ${state}`,
    `to let them in, change their entry at ${user.at.file}:${user.at.line}`,
  );
}

/** From `now` to the end that was typed: a date in the wiki's time zone, or a length of time such as `30d`. */
export function windowUntil(typed: string | undefined, zone: string, now: number): TimeWindow {
  if (typed === undefined) return fromNowOn(now);
  const seconds = parseDuration(typed);
  const until = seconds === null ? requireWhen(typed, zone, "until") : toSecond(now) + seconds * 1000;
  if (until <= now) throw new CommandError(`${quote(typed)} has passed`, "give a date that is still to come");
  if (until > Date.UTC(9999, 0)) throw new CommandError(`${quote(typed)} is too far off`, "for no end, give no date");
  return { from: now, until };
}
