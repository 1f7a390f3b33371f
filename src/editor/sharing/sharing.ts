import type { PageName } from "../../base/paths.js";
import { FOLDER_PARAMETER, RIGHT_FOR } from "../../format/actions.js";
import type { SharingOffer } from "../../model/rule-form.js";
import { folderSubject, pageSubject, type Subject, wikiSubject } from "../access/subject.js";
import type { EditContext } from "../edit-context.js";
import { PageNotFound } from "../errors.js";
import { Holders } from "./holders.js";

/** One request to share a page or a folder, from someone who may. */
export type Sharing = {
  readonly context: EditContext;
  readonly subject: Subject;
  readonly holders: Holders;
  /** Null if they can change no list: the dialect has none, or does not let an owner. */
  readonly offer: SharingOffer | null;
  /** False for an owner, who may only narrow. */
  readonly mayWiden: boolean;
};

/** A page comes before a folder of the same name, unless the query asks for the folder. */
export function requireSharing(context: EditContext): Sharing {
  const page = context.query.has(FOLDER_PARAMETER) ? undefined : context.findPage();
  const { name } = context.request;
  const subject = page ? pageSubject(page) : name === "" ? wikiSubject(context) : folderSubject(context, name);
  if (!subject) throw new PageNotFound();
  if (!(page ? context.canManage(page) : context.canManageFolder(subject.name))) throw context.lacks(RIGHT_FOR.rules);
  const { form, writePolicy } = context.wiki.settings.dialect;
  const mayWiden = !page || context.may("rules", page.name);
  const offer = mayWiden || writePolicy.ownerNarrowsAcl ? form.sharing : null;
  return { context, subject, holders: new Holders(context, subject), offer, mayWiden };
}

export function folderSharingUrl(context: EditContext, name: PageName): string {
  return `${context.actionUrl("rules", name)}?${FOLDER_PARAMETER}`;
}

/** `query` is added to the address. */
export function sharingUrl({ context, subject }: Sharing, query: Readonly<Record<string, string>> = {}): string {
  const url = subject.page ? context.actionUrl("rules", subject.name) : folderSharingUrl(context, subject.name);
  const more = String(new URLSearchParams(query));
  return more === "" ? url : `${url}${subject.page ? "?" : "&"}${more}`;
}

export function subjectUrl({ context, subject }: Sharing): string {
  return subject.page ? context.viewUrl(subject.page) : context.pageUrl(subject.name);
}
