// Who may read without being named: everyone, those who are signed in, or nobody.

import { resolveNames } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { TimedName } from "../../model/rules.js";
import { requireNames } from "../access/people-search.js";
import { HttpError } from "../errors.js";
import { unchanged } from "../save.js";
import { commitSharing } from "./commit.js";
import { give } from "./giving.js";
import { AUDIENCES, type Audience } from "./holders.js";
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
  const removed = await planRemoval(sharing, [...wider, "anonymous"], ["narrow"], keptUnder(sharing, wanted));
  const message =
    wanted === "restricted" ? `Restrict ${subject.target}` : `Limit ${subject.target} to those who are signed in`;
  return commitSharing(sharing, { ...removed, message });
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
