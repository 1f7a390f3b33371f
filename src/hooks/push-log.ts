import { CommandError, quote } from "../base/diagnostic.js";
import { parseMoment } from "../base/time.js";
import { shortId } from "../format/revision.js";
import type { Violation } from "../policy/review/violation.js";
import { commitAt } from "../system/git/revision.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";
import { pusherWithLogin } from "./pusher.js";
import { RefusedPushes } from "./refused-pushes.js";
import type { Push, PushReviewOptions } from "./review-push.js";
import { commitViolation } from "./violations.js";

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
  const refused = new RefusedPushes(wiki, options);
  let before = base;
  // A commit that was force-pushed away is in no clone, and is no part of what came after it.
  for (const push of pushes.filter(({ after }) => commitAt(wiki.repository, after))) {
    await refused.judge({ ...push, before });
    before = push.after;
  }
  return refused.violations;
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
