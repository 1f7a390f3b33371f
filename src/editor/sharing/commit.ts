import { effectiveGuard } from "../../acl/can.js";
import { admits, anyoneOf } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { lazy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { type Fill, html } from "../../base/html.js";
import type { FileChanges } from "../../changes/file-changes.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { readWiki, type WikiModel } from "../../wiki/wiki.js";
import { repositoryWith } from "../../wiki/wiki-files.js";
import { AMEND, confirmEffects, type EffectsQuestion } from "../access/confirm.js";
import { kindOf } from "../access/subject.js";
import { save } from "../save.js";
import { holderHtml } from "./holder-html.js";
import { Holders } from "./holders.js";
import { type Sharing, sharingUrl, subjectUrl } from "./sharing.js";

const ROWS_SHOWN = 10;

export type SharingChange = FileChanges &
  Pick<EffectsQuestion, "fields"> & {
    /** The wiki with these files, if it has been read. */
    readonly after?: WikiModel;
    readonly message: string;
    /** What the next page says has happened. By default, that access has changed. */
    readonly done?: string;
    /** Those whom the change is about. The person is shown what each will have. */
    readonly about?: readonly Principal[];
    readonly isCopy?: boolean;
    readonly notices?: Fill;
  };

/** Shows a change with its effects, and saves it once that is confirmed. */
export function commitSharing(sharing: Sharing, change: SharingChange): Promise<EditResponse> {
  const { context, subject } = sharing;
  const { say, actor } = context;
  const { files, moves, message, about = [], isCopy, notices, fields } = change;
  const after = change.after ?? readWiki(repositoryWith(context.wiki, files), new Report());
  const holders = lazy(() => new Holders(context, subject, after));
  const rows = about.slice(0, ROWS_SHOWN).map((who) => holderHtml(sharing, holders().holder(who)));
  const more = html`${rows.length > 0 && html`<section><h2>${say("share_afterwards")}</h2><ul class="holders">${rows}</ul></section>`}
    ${notices}${isCopy && noticeHtml(say(`share_${kindOf(subject)}_copies`))}`;

  const keeps = (right: Right): boolean =>
    admits(
      effectiveGuard(right, (each) => after.rules.guard(subject.guarded, each)),
      actor.principals,
    );
  const owner =
    subject.page && after.rules.ownerOf(after.pages.find(({ file }) => file === subject.page?.file) ?? subject.page);
  const staysHere =
    keeps(RIGHT_FOR.rules) ||
    (keeps("read") && (!subject.page || (owner && admits(anyoneOf([owner]), actor.principals))));
  const to = staysHere ? sharingUrl(sharing) : keeps("read") ? subjectUrl(sharing) : context.homeUrl();
  return save(context, {
    files,
    moves,
    verb: "Rules",
    genericRefusal: "share_refused",
    message,
    page: subject.name,
    to,
    done: change.done ?? say("done_rules", { name: subject.title }),
    undoTo: to,
    confirm: confirmEffects({ title: say("rules_title", { name: subject.title }), more, fields }),
  });
}

/** `amendment` is a button that asks for something else: its value and its label. */
export function noticeHtml(text: Fill, amendment?: readonly [value: string, label: string]): Fill {
  const button =
    amendment &&
    html`<button class="button" name="${AMEND}" value="${amendment[0]}" formnovalidate>${amendment[1]}</button>`;
  return html`<div class="notice offer"><p>${text}</p>${button}</div>`;
}
