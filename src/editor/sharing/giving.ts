// Adding people, and changing what one of them has.

import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { partsOf } from "../../acl/user-directory.js";
import { type Fill, html } from "../../base/html.js";
import type { FilePath } from "../../base/paths.js";
import { fromNowOn, joined, without } from "../../base/time-window.js";
import { namedAs, resolveNames, whenAdmitted } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { AMEND } from "../access/confirm.js";
import { type PlannedGrant, planGrant } from "../access/grant.js";
import { requireEnd } from "../access/refusals.js";
import { byWholeFolders } from "../access/whole-folders.js";
import { listHtml, nameHtml, phraseHtml, whenText } from "../access/words.js";
import { HttpError } from "../errors.js";
import { commitSharing, noticeHtml } from "./commit.js";
import { type Removal, stayingFilesHtml } from "./file-rules.js";
import { Holders } from "./holders.js";
import { pagesKeepingMoreHtml, pagesNoticeHtml } from "./pages-left-open.js";
import { RIGHTS_OF_ROLES, ROLE_NAMES, ROLES, type Role, rolesIn } from "./roles.js";
import type { Sharing } from "./sharing.js";
import { planRemoval, requireOffer } from "./taking.js";

const WITH_FILES = "with-files";

type Gift = {
  readonly names: readonly string[];
  readonly role: Role;
  readonly until?: string;
  readonly isByName?: boolean;
};

export function add(sharing: Sharing): Promise<EditResponse> {
  return give(sharing, giftOf(sharing, [sharing.context.form.get("names")]));
}

/** Takes them off the subject's own lists, and adds them anew. What they inherit stays, unless it is more or longer. */
export async function change(sharing: Sharing, who: Principal): Promise<EditResponse> {
  const gift = giftOf(sharing, [partsOf(who).name]);
  const takenOff = await planRemoval(sharing, gift.names, ["takeOff"]);
  const narrows = inheritsMore(sharing, new Holders(sharing.context, sharing.subject, takenOff.after), who, gift);
  return give(sharing, gift, narrows ? await planRemoval(sharing, gift.names, ["takeOff", "narrow"]) : takenOff);
}

/** By their own name. What a group or an audience gives them cannot be taken from them alone. */
function inheritsMore(sharing: Sharing, inherited: Holders, who: Principal, gift: Gift): boolean {
  const end = requireEnd(sharing.context, gift.until);
  const isListed = (right: Right): boolean => inherited.whenListed(who, right).length > 0;
  const isStronger = (role: Role): boolean => ROLE_NAMES.indexOf(role) < ROLE_NAMES.indexOf(gift.role);
  return (
    ROLE_NAMES.some((role) => isStronger(role) && ROLES[role].every(isListed)) ||
    RIGHTS_OF_ROLES.some((right) => inherited.whenListed(who, right).some(({ until }) => until > end))
  );
}

function giftOf(sharing: Sharing, names: readonly string[]): Gift {
  const { form, say } = sharing.context;
  const offer = requireOffer(sharing);
  const role = rolesIn(offer).find((each) => each === (form.get("role") || "reader"));
  if (!role) throw new HttpError(422, say("share_not_offered"));
  if (form.line("until") !== "" && !offer.hasDates) throw new HttpError(422, say("share_no_dates"));
  return { names, role, until: form.line("until") || undefined, isByName: true };
}

/** `first` takes away what they had. It is made before the grant, in the same commit. */
export async function give(sharing: Sharing, { role, ...gift }: Gift, first?: Removal): Promise<EditResponse> {
  const { context, subject, mayWiden } = sharing;
  const { form, wiki } = context;
  if (!mayWiden) throw new HttpError(403, context.say("share_only_narrow"));
  const choice = form.get(AMEND) || form.get(WITH_FILES);
  const request = { ...gift, rights: ROLES[role], withFiles: choice !== "no", isPreviewed: true };
  const planned = await planGrant(context, subject, request, first?.files);
  const nothingToDo =
    planned.closedFiles.length > 0 && form.get("do").startsWith("files") ? "share_files_by_hand" : "share_has_already";
  if (planned.files.size === 0) throw new HttpError(409, context.say(nothingToDo));
  const about = resolveNames(wiki, planned.names).map(({ who }) => who);
  // A file's rule that ends before their access does is told as a gap, with its date.
  const staying = first?.stayingFiles.filter((file) => !planned.closedFiles.includes(file)) ?? [];
  const kept = first && [
    about.map((who) => pagesKeepingMoreHtml(sharing, planned.after, who)),
    stayingFilesHtml(context, staying),
  ];
  return commitSharing(sharing, {
    ...planned,
    isCopy: planned.isCopy || first?.isCopy,
    message: `Share ${subject.target} with ${planned.names.join(", ")} as ${role}${gift.until ? ` until ${gift.until}` : ""}`,
    about,
    notices: [kept, gapsHtml(sharing, planned, about, request.withFiles)],
    fields: { [WITH_FILES]: choice || undefined },
  });
}

/** What the new readers would not get, and what is done about it. */
function gapsHtml(
  sharing: Sharing,
  { after, openedFiles, gatheredFiles, closedFiles, closedPages }: PlannedGrant,
  readers: readonly Principal[],
  withFiles: boolean,
): Fill {
  const { context, subject } = sharing;
  const { say } = context;
  const opened = phraseHtml(context, "share_files_opened", { names: listHtml(context, openedFiles, nameHtml) });
  const closed = phraseHtml(context, "share_files_closed", {
    names: listHtml(context, closedFiles, (file) => closedFileHtml(sharing, after, readers, file)),
  });
  return [
    openedFiles.length > 0 &&
      noticeHtml(html`${opened} ${gatheredFiles.length > 0 && say("share_files_gathered")}`, [
        "no",
        say("share_files_leave"),
      ]),
    closedFiles.length > 0 &&
      (withFiles
        ? noticeHtml(html`${closed} ${say("share_files_by_hand")}`)
        : noticeHtml(closed, ["yes", say("share_files_give")])),
    pagesNoticeHtml(context, "share_pages_closed", byWholeFolders(subject, closedPages)),
  ];
}

/** With the time when they will lack it, if they have it for now. */
function closedFileHtml(
  { context, subject }: Sharing,
  after: WikiModel,
  readers: readonly Principal[],
  file: FilePath,
): Fill {
  const toCome = fromNowOn(context.actor.time);
  const holders = new Holders(context, subject, after);
  const lacking = joined(
    readers.flatMap((who) =>
      without(holders.whenReading(who), whenAdmitted(after, namedAs(who), after.rules.filePlace(file), toCome)),
    ),
  );
  const isLater = lacking.length > 0 && lacking.every(({ from }) => from > toCome.from);
  return html`${nameHtml(file)}${isLater && ` (${whenText(context, lacking)})`}`;
}
