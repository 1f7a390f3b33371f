import { isEnabledAt } from "../../acl/user-directory.js";
import { DAY_MS, toSecond } from "../../base/time.js";
import { formatWhen } from "../../base/when.js";
import { type AuditEventName, type RecordedEvent, startOfTrail, type TrailReader } from "../../format/audit-events.js";
import type { User } from "../../model/people.js";
import type { WikiModel } from "../../wiki/wiki.js";

const DORMANT_DAYS = 90;

/** A wrong password is none: anyone can type one. */
export const SIGNS_OF_LIFE: readonly AuditEventName[] = [
  "sign-in",
  "sign-out",
  "password-set",
  "token",
  "read",
  "refused",
  "edit",
];

/** What the audit trail and the repository know of the past. */
export type Activity = {
  readonly firstBuild: RecordedEvent | undefined;
  /** By user, the time of their last sign of life. */
  readonly lastSeen: ReadonlyMap<string, number>;
  /** Those who were listed at a time. Undefined if no commit is that old. */
  usersAt(time: number): Promise<readonly User[] | undefined>;
};

/** The users who have given no sign of life since then. Those who could not yet sign in then are `new` instead. */
export type Dormant = { readonly since: string; readonly users: readonly string[]; readonly new: readonly string[] };

export async function activityIn(trail: TrailReader): Promise<Omit<Activity, "usersAt">> {
  const lastSeen = new Map<string, number>();
  let firstBuild: RecordedEvent | undefined;
  for await (const event of trail({ event: ["live", ...SIGNS_OF_LIFE].join() })) {
    if (event.event === "live") firstBuild ??= event;
    if (event.user !== undefined) lastSeen.set(event.user, Date.parse(event.time));
  }
  return { firstBuild, lastSeen };
}

export async function dormantIn(
  { firstBuild, lastSeen, usersAt }: Activity,
  { rules, signIn, settings }: WikiModel,
  now: number,
): Promise<Dormant> {
  const earliest = now - DORMANT_DAYS * DAY_MS;
  const since = Math.max(earliest, startOfTrail(firstBuild, signIn.audit, now));
  const unseen = rules.directory.users.filter(
    (user) => isEnabledAt(user, now) && (lastSeen.get(user.name) ?? 0) < earliest,
  );
  const listed = unseen.length > 0 ? await usersAt(since) : undefined;
  const enabledThen = listed && new Set(listed.filter((user) => isEnabledAt(user, since)).map(({ name }) => name));
  // Without git, an invitation that was still to end is the only sign of someone new.
  const isNew = ({ name, window, invite }: User): boolean =>
    enabledThen ? !enabledThen.has(name) : window.from > since || (invite?.expires ?? 0) > since;
  return {
    since: formatWhen(toSecond(since), settings.timezone),
    users: unseen.filter((user) => !isNew(user)).map(({ name }) => name),
    new: unseen.filter(isNew).map(({ name }) => name),
  };
}
