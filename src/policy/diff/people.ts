import type { Principal } from "../../acl/membership.js";
import { timedParts, untimed } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { formatMoment } from "../../base/time.js";
import { clipped, fromNowOn, isAlways, type TimeWindow, without } from "../../base/time-window.js";
import { describeWindow } from "../../base/when.js";
import { mapOf } from "../../model/fields.js";
import type { User } from "../../model/people.js";
import { readYaml, toPlain } from "../../model/yaml.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { listed, type Phrase } from "./audience-summary.js";

/** A change to who people are or how they get in. `widens` marks one that lets more people in, whatever the rules say. */
export type DiffNote = { readonly code: string; readonly text: Phrase; readonly widens: boolean };

const NAMES_SHOWN = 12;

export function notesOn(base: WikiModel, head: WikiModel, now: number): DiffNote[] {
  return [
    ...onShares(base, head, now),
    ...onAdmins(base, head),
    ...onUsers(base, head),
    ...onUsersDates(base, head, now),
    ...onAccounts(base, head),
    ...onGroups(base, head),
    ...onProviders(base, head),
    ...onSafeguards(base, head),
  ];
}

function missingFrom<Each>(
  these: readonly Each[],
  those: readonly Each[],
  keyOf: (each: Each) => unknown = (each) => each,
): Each[] {
  const keys = new Set(those.map(keyOf));
  return these.filter((each) => !keys.has(keyOf(each)));
}

/** One note that lists the names, or none if there are none. */
export function noteListing(code: string, label: Phrase, names: readonly string[], widens = false): DiffNote[] {
  if (names.length === 0) return [];
  const phrases = names.map((name) => [{ name }]);
  return [{ code, text: [...label, ": ", ...listed(phrases, NAMES_SHOWN)], widens }];
}

function withDates(name: string, window: TimeWindow, { settings }: WikiModel): string {
  return isAlways(window) ? name : `${name} (${describeWindow(window, settings.timezone)})`;
}

const nameOf = (who: Principal): string => partsOf(who).name;

function onShares(base: WikiModel, head: WikiModel, now: number): DiffNote[] {
  type Share = WikiModel["shares"][number];
  const describe = ({ id, kind, target, note }: Share): Phrase => [
    ...(kind === "token"
      ? ["token ", { name: id }, " that acts as ", { name: target }]
      : ["share link ", { name: id }, ` to the ${kind} `, { name: target }]),
    ...(note ? [" (", { name: note }, ")"] : []),
  ];
  const keyOf = ({ id, kind, target, hash }: Share): string => JSON.stringify([id, kind, target, hash]);
  const before = new Map(base.shares.map((share) => [keyOf(share), share]));
  return [
    ...head.shares.flatMap((share): DiffNote[] => {
      const old = before.get(keyOf(share));
      if (old?.expires === share.expires) return [];
      const text = [
        old ? "The " : "A new ",
        ...describe(share),
        `${old ? " now lasts" : ","} until ${formatMoment(share.expires)}`,
      ];
      return [
        { code: old ? "share-changed" : "share-added", text, widens: share.expires > Math.max(now, old?.expires ?? 0) },
      ];
    }),
    ...missingFrom(base.shares, head.shares, keyOf).map((share) => ({
      code: "share-removed",
      text: ["The ", ...describe(share), " ends"],
      widens: false,
    })),
  ];
}

function onAdmins(base: WikiModel, head: WikiModel): DiffNote[] {
  const adminsOf = ({ rules }: WikiModel): string[] => rules.admins.map(({ who }) => nameOf(who));
  return [
    ...noteListing("admin-added", ["Now site admin"], missingFrom(adminsOf(head), adminsOf(base)), true),
    ...noteListing("admin-removed", ["No longer site admin"], missingFrom(adminsOf(base), adminsOf(head))),
  ];
}

function onUsers(base: WikiModel, head: WikiModel): DiffNote[] {
  const [before, after] = [base.rules.directory.enabledUsers, head.rules.directory.enabledUsers];
  const names = (users: typeof before): string[] => users.map(({ name }) => name);
  const known = new Set(names(before));
  const renewed = missingFrom(after, before, ({ name, passwordHash, invite }) =>
    JSON.stringify([name, passwordHash, invite]),
  ).filter(({ name, passwordHash, invite }) => known.has(name) && (passwordHash !== null || invite !== null));
  const added = missingFrom(after, before, ({ name }) => name);
  const removed = missingFrom(before, after, ({ name }) => name);
  return [
    ...[...groupBy(added, (user) => abilityOf(user, head))].flatMap(([ability, users]) =>
      noteListing(
        "user-added",
        [`Can now ${ability}`],
        users.map(({ name, window }) => withDates(name, window, head)),
      ),
    ),
    ...[...groupBy(removed, (user) => abilityOf(user, base))].flatMap(([ability, users]) =>
      noteListing("user-removed", [`Can no longer ${ability}`], names(users)),
    ),
    ...noteListing("password-changed", ["New password or invitation"], names(renewed), true),
  ];
}

/** An account such as the editor's has only an id at a git host, where no provider signs it in. */
function abilityOf({ passwordHash, invite, emails, logins }: User, { signIn }: WikiModel): "push" | "sign in" {
  const hasWayIn = passwordHash || invite || emails.length > 0 || signIn.providers.some(({ id }) => logins.has(id));
  return logins.size > 0 && !hasWayIn ? "push" : "sign in";
}

function onUsersDates(base: WikiModel, head: WikiModel, now: number): DiffNote[] {
  return head.rules.directory.enabledUsers.flatMap(({ name, window }) => {
    const old = base.rules.directory.user(name);
    if (!old || old.disabled || JSON.stringify(old.window) === JSON.stringify(window)) return [];
    const when = describeWindow(window, head.settings.timezone) || "at any time";
    const widens = without(clipped([window], fromNowOn(now)), [old.window]).length > 0;
    return [{ code: "user-dates-changed", text: [{ name }, ` can now sign in ${when}`], widens }];
  });
}

/** Whoever holds one of a user's addresses or logins gets in as that user, or pushes as them. */
function onAccounts(base: WikiModel, head: WikiModel): DiffNote[] {
  return head.rules.directory.enabledUsers.flatMap((user) => {
    const old = base.rules.directory.user(user.name);
    if (!old) return [];
    const credentialsOf = ({ emails, logins }: typeof user) => [
      ...emails,
      ...Array.from(logins, (login) => login.join(":")),
    ];
    const [before, after, who] = [credentialsOf(old), credentialsOf(user), { name: user.name }];
    return [
      ...noteListing("account-added", ["Now counts as ", who], missingFrom(after, before), true),
      ...noteListing("account-removed", ["No longer counts as ", who], missingFrom(before, after)),
    ];
  });
}

function onGroups(base: WikiModel, head: WikiModel): DiffNote[] {
  const entriesOf = ({ rules }: WikiModel) =>
    rules.directory.groups.flatMap((group) =>
      (["members", "except", "owners"] as const).flatMap((list) =>
        group[list].map((who) => ({ group: group.name, list, who })),
      ),
    );
  const verbs = {
    members: ["Joins", "Leaves"],
    except: ["Now left out of", "No longer left out of"],
    owners: ["Now owns", "No longer owns"],
  } as const;
  const [before, after] = [entriesOf(base), entriesOf(head)];
  const keyOf = (entry: (typeof before)[number]): string => JSON.stringify(entry);
  // An entry whose dates change is listed once, with the new ones.
  const undated = (entry: (typeof before)[number]): string => keyOf({ ...entry, who: untimed(entry.who) });
  return [missingFrom(after, before, keyOf), missingFrom(before, after, undated)].flatMap((entries, isLoss) =>
    [...groupBy(entries, ({ group, list }) => `${list} ${group}`).values()].flatMap((same) => {
      const [{ group, list }] = same;
      const label = [`${verbs[list][isLoss]} `, { name: group }];
      return noteListing(
        `group-${list}-${isLoss ? "removed" : "added"}`,
        label,
        same.map(({ who }) => withDates(nameOf(who), timedParts(who).window, isLoss ? base : head)),
        list === "owners" && !isLoss,
      );
    }),
  );
}

/** The matrix has one row for all whom a provider signs in, so it cannot show that there are more of them. */
function onProviders(base: WikiModel, head: WikiModel): DiffNote[] {
  const writtenIn = ({ settings }: WikiModel) =>
    mapOf(settings.fields.providers, new Report()).map(({ key, value }) => ({
      key,
      text: JSON.stringify([key, toPlain(value)]),
    }));
  const [before, after] = [writtenIn(base), writtenIn(head)];
  return [
    ...noteListing(
      "provider-changed",
      ["New or changed sign-in provider"],
      missingFrom(after, before, ({ text }) => text).map(({ key }) => key),
      true,
    ),
    ...head.signIn.providers.flatMap(({ id, allow }) => {
      const old = base.signIn.providers.find((each) => each.id === id)?.allow ?? [];
      const label = (start: string): Phrase => [`${start} sign in through `, { name: id }];
      return [
        ...noteListing("allow-added", label("May now"), missingFrom(allow, old).map(nameOf), true),
        ...noteListing("allow-removed", label("May no longer"), missingFrom(old, allow).map(nameOf)),
      ];
    }),
    ...noteListing(
      "provider-removed",
      ["Sign-in provider removed"],
      missingFrom(before, after, ({ key }) => key).map(({ key }) => key),
    ),
  ];
}

/** Settings and assertions that change no rule, but affect who gets in or what is revealed. */
function onSafeguards(base: WikiModel, head: WikiModel): DiffNote[] {
  const when = (happens: boolean, code: string, text: string): DiffNote[] =>
    happens ? [{ code, text: [text], widens: true }] : [];
  const assertionsOf = ({
    source,
    listing: {
      expect: [file],
    },
  }: WikiModel): string[] => {
    const value = file === undefined ? null : readYaml(source, file, new Report());
    const items = value?.kind === "list" ? value.items : [];
    return items.map((item) => (item.kind === "text" ? item.text : JSON.stringify(toPlain(item))));
  };
  const explains = ({ settings }: WikiModel): boolean => settings.refuse === "explain";
  return [
    ...when(head.signIn.passwords && !base.signIn.passwords, "passwords-on", "Passwords let people in again"),
    ...when(explains(head) && !explains(base), "refuse-explain", "A refusal now shows that a hidden page exists"),
    ...noteListing("expectation-removed", ["No longer asserted"], missingFrom(assertionsOf(base), assertionsOf(head))),
  ];
}
