import { fromNowOn, without } from "../../base/time-window.js";
import type { WaitingRequest } from "../../format/access-requests.js";
import type { StringKey } from "../../format/strings.js";
import { folderSubject, pageSubject, type Subject } from "../access/subject.js";
import type { EditContext } from "../edit-context.js";
import { Holders } from "../sharing/holders.js";

/** `subject` is what approving would share. */
export type Answerable = WaitingRequest & { readonly subject: Subject | undefined };

/** Those that both the served build and the repository let this person answer. */
export function answerableRequests(context: EditContext): Answerable[] {
  return context.ask("waitingRequests", null).flatMap((request) => {
    const subject = subjectOf(context, request);
    return context.isSiteAdmin || (subject && mayShare(context, subject)) ? { ...request, subject } : [];
  });
}

function mayShare(context: EditContext, { page, name }: Subject): boolean {
  return page ? context.may("rules", name) : context.canManageFolder(name);
}

function subjectOf(context: EditContext, { target }: WaitingRequest): Subject | undefined {
  if (target?.kind === "folder") return folderSubject(context, target.name);
  const page = target?.kind === "page" ? context.readable(target.name) : undefined;
  return page && pageSubject(page);
}

/** Why this person cannot approve it. Undefined if they can try. */
export function obstacleTo(context: EditContext, { subject, target, asker }: Answerable): StringKey | undefined {
  if (!subject) return target?.kind === "file" ? "request_is_file" : "request_no_page";
  if (!context.wiki.settings.dialect.form.sharing) return "share_not_offered";
  if (subject.page?.draft) return "share_is_draft";
  if (subject.page && !context.may("edit", subject.name)) return "request_needs_write";
  if (asker.name !== null) return undefined;
  return asker.email === null ? "request_no_address" : context.isSiteAdmin ? undefined : "request_unlisted";
}

/** Every right needs `read`, so approving also brings whatever else the rules allow the asker there. Says so, if they do. */
export function strongerRoleText(context: EditContext, { subject, asker }: Answerable): string | undefined {
  const who = asker.name === null ? "signed-in" : (`user:${asker.name}` as const);
  const holders = subject && new Holders(context, subject);
  const role = holders?.roleButForRead(who);
  if (!holders || !role || role === "reader") return undefined;
  // Approving lifts no denial, so it gives no role to someone who is kept out from now on.
  const denied = holders.holder(who).denial?.windows ?? [];
  if (without([fromNowOn(context.actor.time)], denied).length === 0) return undefined;
  return context.say("request_stronger_role", { role: context.say(`role_${role}`) });
}

export function frontPageText({ say }: EditContext, { target }: Answerable): string | undefined {
  return target?.frontPageOf && say("request_front_page", { folder: target.frontPageOf });
}
