// A page that comes back as it was needs what deleting it needed, and nothing for the rules and comments that it brings.

import type { GuardOf } from "../../acl/can.js";
import { ANYONE, admits, allOf, NO_ONE } from "../../acl/guard.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { RIGHT_FOR, rightsFor } from "../../format/actions.js";
import type { Committer } from "../../format/commit-trailer.js";
import type { Page } from "../../model/page.js";
import { AccessGains } from "../access-gains.js";
import { didBuildFor, formerReaders } from "../past/former-readers.js";
import type { RestoredFile } from "../past/restored-files.js";
import { formerActorOf } from "./actor.js";
import type { Someone } from "./attempt.js";
import type { ChangeReview } from "./change-review.js";
import { mentionsOf } from "./mentions.js";

/** Someone who is shown a restored page or file on `page`, and was not before it was removed. */
export type NewReader = { readonly file: FilePath; readonly page: Page; readonly who: Someone };

export async function checkRestores(review: ChangeReview, person: Committer): Promise<void> {
  const { head, restored } = review;
  const today =
    ({ name }: Page): GuardOf =>
    (right) =>
      head.wiki.rules.guard(name, right);
  for (const [file, { snapshot, time, was, withPage }] of restored) {
    const [page, old] = [head.pageAt(file), snapshot.pageAt(was)];
    // Its rules were never in force, and they could give `admin` to whoever wrote them.
    if ((page || !withPage) && !(await didBuildFor(snapshot, was))) {
      review.requireSiteAdmin(file, "restoring this from a commit that did not build");
      continue;
    }
    if (!page || !old) continue;
    const { rules } = snapshot.wiki;
    const actor = formerActorOf(rules.directory, person, Math.min(time, review.actor.time));
    const then: GuardOf = (right) =>
      actor && admits(rules.guard(old.name, right), actor.principals) ? ANYONE : NO_ONE;
    const [at, rights] = [startOf(file), rightsFor("delete", review.writePolicy.removePage)];
    if (review.require({ at, doing: "restoring this page", attempt: { kind: "restore" }, on: today(page), rights }))
      review.require({
        at,
        doing: "restoring this page, by its rules when it was deleted,",
        attempt: { kind: "restore_by_old_rules" },
        on: then,
        rights,
      });
  }
  const refused = new Set(review.violations.map(({ file }) => file));
  for (const { file, page, who } of await newReadersOfRestored(review)) {
    if (refused.has(page.file)) continue;
    const name = file === page.file ? page.name : file;
    const doing = `restoring ${quote(name)}, which ${who.description} could not read before,`;
    const attempt = { kind: "restore_wider", name, who } as const;
    const fix = "ask someone who has `admin` on the page to restore it";
    if (!review.require({ at: startOf(file), doing, attempt, on: today(page), rights: [RIGHT_FOR.rules], fix }))
      refused.add(page.file);
  }
}

/** Pages come before attachments. As everywhere in a review, a group's new members are no new readers. */
export async function newReadersOfRestored(review: ChangeReview): Promise<NewReader[]> {
  const found: NewReader[] = [];
  for (const [file, origin] of review.restored) found.push(...(await newReadersOf(review, file, origin)));
  return found;
}

async function newReadersOf(review: ChangeReview, file: FilePath, origin: RestoredFile): Promise<NewReader[]> {
  const { head, actor } = review;
  const { snapshot, was } = origin;
  const [page, old] = [head.pageAt(file), snapshot.pageAt(was)];
  const shown = page
    ? [{ page, readers: head.wiki.rules.guard(page.name, "read") }]
    : mentionsOf(await head.linked(), file).map(({ at, readers, place }) => ({
        page: head.pageAt(at.file),
        readers: allOf([readers, place]),
      }));
  const byRules = old ? snapshot.wiki.rules.guard(old.name, "read") : (await snapshot.linked()).attachments.get(was);
  const before = await formerReaders(origin, was, byRules, actor.time);
  const gains = new AccessGains(snapshot, head, review.toCome);
  return shown.flatMap(({ page, readers }) => {
    const who = gains.find(before, readers);
    return page && who ? { file, page, who: { ...who, time: undefined } } : [];
  });
}
