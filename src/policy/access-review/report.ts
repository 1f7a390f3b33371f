import { admits } from "../../acl/guard.js";
import { ANONYMOUS, isEnabledAt, partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { DAY_MS, toSecond } from "../../base/time.js";
import { clipped, fromNowOn, type TimeWindow } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { anyAdmin } from "../../model/rules.js";
import type { TimedWord } from "../../model/time-fields.js";
import type { Share } from "../../wiki/shares.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { outlastingIn } from "../entry-ends.js";
import { describeEntry, listGroups } from "../groups.js";
import { attachmentsOf } from "../targets.js";
import { audiencesAt, type Exception, type FolderAudience } from "./audiences.js";
import { type Activity, type Dormant, dormantIn } from "./dormant.js";

export const SOON_DAYS = 30;

/** Dates are in the wiki's time zone, as its files would have them. */
export type AccessReview = {
  readonly title: string;
  readonly time: string;
  readonly timezone: string;
  /** Those who can sign in. */
  readonly users: number;
  /** The users who hold every right. */
  readonly admins: readonly string[];
  /** Whom each provider lets in, and so who counts as `signed-in` besides the users. */
  readonly providers: readonly { readonly name: string; readonly allow: readonly string[] }[];
  /** `others` are the email patterns and claims, which take in people who are not listed. */
  readonly groups: readonly { readonly name: string; readonly users: number; readonly others: readonly string[] }[];
  readonly folders: readonly FolderAudience[];
  readonly exceptions: readonly Exception[];
  readonly public: { readonly pages: readonly string[]; readonly files: readonly string[] };
  /** The links and tokens that have not ended. */
  readonly shares: readonly ReviewedShare[];
  /** What ends within `SOON_DAYS`, and all that is yet to start, in order. */
  readonly upcoming: readonly Upcoming[];
  /** Null without the audit trail. */
  readonly dormant: Dormant | null;
};

export type ReviewedShare = Pick<Share, "id" | "kind" | "target" | "by" | "note"> & { readonly until: string };

export type Upcoming = {
  readonly change: "starts" | "ends";
  /** For an end that is a day, the last one. */
  readonly date: string;
  /** "account", "publication", or the file that holds the entries. */
  readonly what: string;
  readonly names: readonly string[];
  /** Those of them who lose nothing when their entry ends, if there are any. */
  readonly unaffected?: readonly string[];
};

/** Who has access to what, short enough for a person to read and sign off. */
export async function reviewAccess(wiki: WikiModel, now: number, activity?: Activity): Promise<AccessReview> {
  const { rules, settings, pages, listing } = wiki;
  const { directory } = rules;
  const users = directory.users.filter((user) => isEnabledAt(user, now)).map(({ name }) => name);
  const [admins, anonymous] = [anyAdmin(rules), directory.principalsOf(ANONYMOUS, false, now)];
  const files = listing.attachment.length > 0 ? [...(await attachmentsOf(wiki))] : [];
  return {
    title: settings.title,
    time: formatWhen(toSecond(now), settings.timezone),
    timezone: settings.timezone,
    users: users.length,
    admins: users.filter((name) => admits(admins, directory.principalsOf({ by: "name", name }, false, now))),
    providers: wiki.signIn.providers.map(({ id, allow }) => ({
      name: id,
      allow: allow.map((who) => partsOf(who).name),
    })),
    groups: listGroups(wiki, now).map(({ name, users, members }) => ({
      name,
      users: users.length,
      others: members.filter(({ kind }) => kind !== "user" && kind !== "group").map(describeEntry),
    })),
    ...audiencesAt(wiki, now),
    public: {
      pages: pages.map(({ name }) => name).filter((name) => admits(rules.guard(name, "read"), anonymous)),
      files: files.flatMap(([file, guard]) => (admits(guard, anonymous) ? file : [])),
    },
    shares: wiki.shares.flatMap(({ id, kind, target, by, note, windows }) => {
      const last = clipped(windows, fromNowOn(now)).at(-1);
      return last ? { id, kind, target, by, note, until: formatWhen(last.until, settings.timezone, "until") } : [];
    }),
    upcoming: upcomingIn(wiki, now),
    dormant: activity ? await dormantIn(activity, wiki, now) : null,
  };
}

function upcomingIn(wiki: WikiModel, now: number): Upcoming[] {
  const { rules, pages, paths, settings } = wiki;
  const isOutlasted = outlastingIn(wiki);
  const timed: { what: string; name: string; window: TimeWindow; word?: TimedWord }[] = [
    ...rules.directory.enabledUsers.map(({ name, window }) => ({ what: "account", name, window })),
    ...rules.timedEntries.map((word) => ({
      what: paths.inRepository(word.at.file),
      name: word.text,
      window: word.window,
      word,
    })),
    ...pages.flatMap(({ name, schedule }) => (schedule ? { what: "publication", name, window: schedule.window } : [])),
  ];
  const moments = timed.flatMap(({ window: { from, until }, ...entry }) => [
    ...(from > now ? [{ ...entry, edge: "from" as const, moment: from }] : []),
    ...(until > now && until <= now + SOON_DAYS * DAY_MS ? [{ ...entry, edge: "until" as const, moment: until }] : []),
  ]);
  const alike = groupBy(
    moments.sort((a, b) => a.moment - b.moment),
    ({ what, edge, moment }) => `${moment} ${edge} ${what}`,
  );
  return Array.from(alike.values(), (same) => {
    const [{ what, edge, moment }] = same;
    const names = [...new Set(same.map(({ name }) => name))];
    const unaffected = same.flatMap(({ name, word }) => (edge === "until" && word && isOutlasted(word) ? name : []));
    return {
      change: edge === "from" ? "starts" : "ends",
      date: formatWhen(moment, settings.timezone, edge),
      what,
      names,
      ...(unaffected.length > 0 && { unaffected: [...new Set(unaffected)] }),
    };
  });
}
