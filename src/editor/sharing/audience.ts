// Who may read without being named: everyone, those who are signed in, or nobody.

import { admits } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { resolveNames } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { TimedName } from "../../model/rules.js";
import { requireNames } from "../access/people-search.js";
import { HttpError } from "../errors.js";
import { unchanged } from "../save.js";
import { commitSharing } from "./commit.js";
import { type Removal, stayingFilesHtml } from "./file-rules.js";
import { give } from "./giving.js";
import { AUDIENCES, type Audience, Holders } from "./holders.js";
import { pagesLeftOpenHtml } from "./pages-left-open.js";
import { type Sharing, sharingUrl } from "./sharing.js";
import { planRemoval, requireOffer } from "./taking.js";

export async function setAudience(sharing: Sharing): Promise<EditResponse> {
  const { context, subject, holders } = sharing;
  const wanted = AUDIENCES.find((each) => each === context.form.get("audience"));
  if (!wanted || !requireOffer(sharing).narrows) throw new HttpError(422, context.say("share_not_offered"));
  const step = AUDIENCES.indexOf(wanted) - AUDIENCES.indexOf(holders.audience());
  if (step > 0) return give(sharing, { names: [wanted], role: "reader" });
  // A wider audience may be named for a time to come.
  const wider = AUDIENCES.slice(AUDIENCES.indexOf(wanted) + 1).filter((each) => each !== "restricted");
  if (!wider.some((who) => holders.whenReading(who).length > 0)) return unchanged(context, sharingUrl(sharing));
  const removed =
    (wanted === "restricted" && (await planTakingBack(sharing, wider))) ||
    (await planRemoval(sharing, [...wider, "anonymous"], ["narrow"], keptUnder(sharing, wanted)));
  const message =
    wanted === "restricted" ? `Restrict ${subject.target}` : `Limit ${subject.target} to those who are signed in`;
  const notices = [pagesLeftOpenHtml(sharing, removed.after, wider), stayingFilesHtml(context, removed.stayingFiles)];
  return commitSharing(sharing, { ...removed, message, notices });
}

/**
 * Where the subject only added these audiences to what it inherits, taking them off is enough, and it goes on following
 * the rules above. Undefined if anyone who is to stay could then not read.
 */
async function planTakingBack(sharing: Sharing, wider: readonly Principal[]): Promise<Removal | undefined> {
  const { context, subject, holders, mayWiden } = sharing;
  const listed = holders.named();
  const isAdded = (who: Principal): boolean =>
    !holders.inheritsRead(who) &&
    holders.holder(who).roles.every(({ role }) => role === "reader" || role === "commenter");
  const inherits = listed.some((who) => holders.inheritsRead(who) && holders.holder(who).standing !== "admin");
  if (!mayWiden || !inherits || !wider.every(isAdded)) return undefined;
  const removed = await planRemoval(sharing, wider, ["takeOff"]);
  const after = new Holders(context, subject, removed.after);
  const reads = (who: Principal): boolean => after.whenReading(who).length > 0;
  const staysIn = admits(removed.after.rules.guard(subject.guarded, "read"), context.actor.principals);
  return staysIn && !wider.some(reads) && listed.every(reads) ? removed : undefined;
}

/** All who are listed go on reading, and so do the person and those whom they name. */
function keptUnder({ context, holders }: Sharing, audience: Audience): TimedName[] {
  const { form, actor, isSiteAdmin } = context;
  if (audience === "signed-in") return holders.entriesKeeping(audience);
  const listed = holders.named().filter((who) => holders.holder(who).standing !== "admin");
  const typed = form.line("keep") === "" ? [] : resolveNames(context.wiki, requireNames(context, [form.get("keep")]));
  const isListed = isSiteAdmin || listed.some((who) => actor.principals.has(who));
  const others = [
    ...typed.map(({ who }) => who),
    ...(isListed || actor.user === null ? [] : [`user:${actor.user}` as const]),
  ];
  return [...listed, ...others].flatMap((who) => holders.entriesKeeping(who));
}
