// Removing people, keeping them out, and letting them back in.

import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { type RemovalRequest, removeAccess } from "../../changes/acl/remove.js";
import { resolveNames } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { SharingOffer } from "../../model/rule-form.js";
import { AMEND } from "../access/confirm.js";
import { requireNames } from "../access/people-search.js";
import { refusingSafely } from "../access/refusals.js";
import { nameHtml, phraseHtml } from "../access/words.js";
import { HttpError } from "../errors.js";
import { commitSharing, noticeHtml } from "./commit.js";
import { KEEP_OUT } from "./controls.js";
import { type Removal, stayingFilesHtml, withFileRulesRemoved } from "./file-rules.js";
import { labelOf } from "./holder-html.js";
import { type Holder, Holders } from "./holders.js";
import { pagesLeftOpenHtml } from "./pages-left-open.js";
import { RIGHTS_OF_ROLES } from "./roles.js";
import type { Sharing } from "./sharing.js";

export function requireOffer({ context, offer }: Sharing): SharingOffer {
  if (!offer) throw new HttpError(422, context.say("share_not_offered"));
  return offer;
}

export async function planRemoval(
  sharing: Sharing,
  names: readonly string[],
  steps: RemovalRequest["steps"],
  keep?: RemovalRequest["keep"],
): Promise<Removal> {
  const { context, subject } = sharing;
  const request = { target: subject.target, names, steps, keep, now: context.actor.time };
  return refusingSafely(context, async () => {
    const removed = await removeAccess(context.wiki, request);
    const takesNothing = removed.files.size === 0 || steps.includes("letIn");
    return takesNothing ? { ...removed, stayingFiles: [] } : withFileRulesRemoved(sharing, removed, names);
  });
}

/** If they would still read, as through a group, it says so and offers to keep them out as well. */
export async function remove(sharing: Sharing, who: Principal): Promise<EditResponse> {
  const { context, subject, holders } = sharing;
  const { say, form } = context;
  const { name } = partsOf(who);
  const keepsOut = (form.get(AMEND) || form.get("role")) === KEEP_OUT;
  // Those who have a row of their own stay, even if they read only through this group.
  const isCovered = ({ through }: Holder): boolean => through.includes(who);
  const covered = who.startsWith("group:") ? holders.named().filter((other) => isCovered(holders.holder(other))) : [];
  const keep = covered
    .filter((other) => !holders.readsByName(other))
    .flatMap((other) => holders.entriesKeeping(other, who));
  const isListed = RIGHTS_OF_ROLES.some((right) => holders.whenListed(who, right).length > 0);
  const narrows =
    requireOffer(sharing).narrows === "anyone" && (isListed || holders.inheritsRead(who) || keep.length > 0);
  const next = keepsOut ? "keepOut" : narrows && "narrow";
  const removed = await planRemoval(sharing, [name], next ? ["takeOff", next] : ["takeOff"], keep);
  const label = nameHtml(labelOf(context, who));
  if (removed.files.size === 0) throw new HttpError(409, say("share_not_named_here", { name }));
  const stillReads = new Holders(context, subject, removed.after).whenReading(who).length > 0;
  return commitSharing(sharing, {
    ...removed,
    message: keepsOut ? `Keep ${name} out of ${subject.target}` : `Remove ${name} from ${subject.target}`,
    about: [who],
    notices: stillReads
      ? noticeHtml(
          phraseHtml(context, "share_still_reads", { name: label }),
          who.startsWith("user:") && !keepsOut ? [KEEP_OUT, say("share_keep_out_too")] : undefined,
        )
      : [pagesLeftOpenHtml(sharing, removed.after, [who]), stayingFilesHtml(context, removed.stayingFiles)],
    fields: { role: keepsOut ? KEEP_OUT : undefined },
  });
}

export async function keepOut(sharing: Sharing): Promise<EditResponse> {
  const { context, subject } = sharing;
  const { form, say, wiki } = context;
  requireOffer(sharing);
  if (form.line("until") !== "") throw new HttpError(422, say("share_out_has_no_end"));
  const names = requireNames(context, [form.get("names")]);
  const about = resolveNames(wiki, names).map(({ who }) => who);
  if (!about.every((who) => /^(user|group):/.test(who))) throw new HttpError(422, say("share_not_offered"));
  const removed = await planRemoval(sharing, names, ["keepOut"]);
  return commitSharing(sharing, { ...removed, message: `Keep ${names.join(", ")} out of ${subject.target}`, about });
}

export async function letIn(sharing: Sharing, who: Principal): Promise<EditResponse> {
  requireOffer(sharing);
  const { name } = partsOf(who);
  const removed = await planRemoval(sharing, [name], ["letIn"]);
  return commitSharing(sharing, {
    ...removed,
    message: `Stop keeping ${name} out of ${sharing.subject.target}`,
    about: [who],
  });
}
