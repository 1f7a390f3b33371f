import { CommandError, quote } from "../base/diagnostic.js";
import { parseMoment } from "../base/time.js";
import { shortId } from "../format/revision.js";
import type { Violation } from "../policy/review/violation.js";
import { commitAt } from "../system/git/revision.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";
import { describePusher, type Pusher, pusherWithLogin } from "./pusher.js";
import { type PushReviewOptions, reviewPush } from "./review-push.js";
import { commitViolation } from "./violations.js";

export type Push = {
  readonly before: string;
  readonly after: string;
  readonly pusher: Pusher;
  readonly pushedAt?: number;
};

/**
 * For a host that runs no hook: reviews each push between two commits as its own pusher, at its own time. `log` lists them
 * newest first. A refused push blocks later ones until it is undone, so that an admin's push does not publish it.
 */
export async function reviewPushLog(
  wiki: WikiRepository,
  base: string,
  head: string,
  log: readonly Push[],
  options: PushReviewOptions,
): Promise<Violation[]> {
  const pushes = pushesBetween(base, head, log);
  if (!pushes) {
    const cause = `the list of pushes does not lead here from ${shortId(base)}`;
    const fix = "have a site admin look at `gatefold diff`, and then start the deploy by hand";
    return [commitViolation(head, "unknown-pushes", cause, fix)];
  }
  let accepted = base;
  let refused: { readonly commit: string; readonly by: string; readonly violations: Violation[] } | undefined;
  // A commit that was force-pushed away is in no clone, and is no part of what came after it.
  for (const { after, pusher, pushedAt } of pushes.filter(({ after }) => commitAt(wiki.repository, after))) {
    // Skip another's push that keeps part of a refused one. The refused pusher's own next push is reviewed with it.
    if (refused && refused.by !== describePusher(pusher)) {
      const stillChanged = new Set(wiki.changedPaths(accepted, after));
      if (wiki.changedPaths(accepted, refused.commit).some((path) => stillChanged.has(path))) continue;
    }
    const violations = (await reviewPush(wiki, accepted, after, pusher, { ...options, pushedAt })).map((each) => ({
      ...each,
      cause: `in the push of ${shortId(after)} by ${describePusher(pusher)}, ${each.cause}`,
    }));
    refused = violations.length > 0 ? { commit: after, by: describePusher(pusher), violations } : undefined;
    if (!refused) accepted = after;
  }
  return refused?.violations ?? [];
}

function pushesBetween(base: string, head: string, listed: readonly Push[]): Push[] | undefined {
  const pushes: Push[] = [];
  let wanted = head;
  for (const [index, push] of listed.entries()) {
    if (wanted === base || push.after !== wanted) continue;
    // The workflow lists the push that started it first, with no time. The host's own line for it may follow.
    const next = listed[index + 1];
    const isRepeated = JSON.stringify({ ...next, pushedAt: undefined }) === JSON.stringify(push);
    pushes.push(next && isRepeated ? next : push);
    wanted = push.before;
  }
  return wanted === base ? pushes.reverse() : undefined;
}

/** `text` has a line for each push. */
export function readPushLog(text: string): Push[] {
  return text
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "")
    .map(readPush);
}

function readPush(line: string): Push {
  const [, before, after, login = "", time] =
    /^([\da-f]{40,64})\s+([\da-f]{40,64})\s+(\S+)(?:\s+(\S+))?$/.exec(line.trim()) ?? [];
  const pusher = pusherWithLogin(login);
  const moment = time === undefined ? undefined : parseMoment(time);
  if (before === undefined || after === undefined || !pusher || moment === null) {
    throw new CommandError(
      `${quote(line)} is not a push`,
      "write the commit before, the commit after, a login like github:583231, and perhaps a time like 2027-01-31T09:00:00Z",
    );
  }
  return { before, after, pusher, pushedAt: moment && Math.min(moment, Date.now()) };
}
