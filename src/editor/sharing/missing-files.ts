// Files that a page shows, and that some of those who may read it do not get.

import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { type Fill, html } from "../../base/html.js";
import { END, fromNowOn } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { namedAs, whenAdmitted } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { filesShownBy } from "../access/shown-files.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import { buttonHtml } from "./controls.js";
import { give } from "./giving.js";
import { labelOf } from "./holder-html.js";
import type { Sharing } from "./sharing.js";

const NOTICES_SHOWN = 5;

export async function missingFilesHtml({ context, subject, holders, offer, mayWiden }: Sharing): Promise<Fill> {
  const { wiki, actor, say } = context;
  const toCome = fromNowOn(actor.time);
  const shown = subject.page ? [...(await filesShownBy(context, subject))] : [];
  const refusals = shown.filter(([, refused]) => wiki.rules.directory.findVisitor(refused, toCome));
  if (refusals.length === 0) return false;
  const audience = holders.audience();
  const notices: Fill[] = [];
  for (const who of audience === "restricted" ? holders.named() : [audience]) {
    if (notices.length === NOTICES_SHOWN) break;
    const files = refusals.filter(([, refused]) => whenAdmitted(wiki, namedAs(who), refused, toCome).length > 0);
    if (files.length === 0) continue;
    const about = labelOf(context, who);
    const names = listHtml(context, files, ([file]) => nameHtml(file));
    const fix = offer && mayWiden && buttonHtml("rows", `files ${who}`, say("share_files_give"), { about });
    notices.push(
      html`<div class="notice offer"><p>${phraseHtml(context, "share_files_missing", { who: nameHtml(about), names })}</p>${fix}</div>`,
    );
  }
  return notices;
}

/** For as long as they may read the page. */
export function giveFiles(sharing: Sharing, who: Principal): Promise<EditResponse> {
  const end = sharing.holders.whenReading(who).at(-1)?.until ?? END;
  const until = end === END ? undefined : formatWhen(end, sharing.context.wiki.settings.timezone, "until");
  return give(sharing, { names: [partsOf(who).name], role: "reader", until });
}
