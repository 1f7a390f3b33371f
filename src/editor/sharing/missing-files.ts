// Files that a page shows, and that some of those who may read it do not get.

import type { Guard } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { type Fill, html } from "../../base/html.js";
import type { FilePath } from "../../base/paths.js";
import { END, fromNowOn, joined } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { namedAs, whenAdmitted } from "../../changes/named.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { filesShownBy } from "../access/shown-files.js";
import type { Subject } from "../access/subject.js";
import { listHtml, nameHtml, phraseHtml, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { buttonHtml } from "./controls.js";
import { give } from "./giving.js";
import { labelOf } from "./holder-html.js";
import type { Sharing } from "./sharing.js";

const NOTICES_SHOWN = 5;

/** Each file comes with the guard of the readers who lack it. */
export async function filesRefusedOn(context: EditContext, pages: Subject["pages"]): Promise<[FilePath, Guard][]> {
  const shown = [...(await filesShownBy(context, { pages }))];
  return shown.filter(([, refused]) =>
    context.wiki.rules.directory.findVisitor(refused, fromNowOn(context.actor.time)),
  );
}

export async function missingFilesHtml({ context, subject, holders, offer, mayWiden }: Sharing): Promise<Fill> {
  const { wiki, actor, say } = context;
  const toCome = fromNowOn(actor.time);
  const refusals = subject.page ? await filesRefusedOn(context, subject.pages) : [];
  if (refusals.length === 0) return false;
  const audience = holders.audience();
  const notices: Fill[] = [];
  for (const who of audience === "restricted" ? holders.named() : [audience]) {
    if (notices.length === NOTICES_SHOWN) break;
    const files = refusals
      .map(([file, refused]) => ({ file, windows: whenAdmitted(wiki, namedAs(who), refused, toCome) }))
      .filter(({ windows }) => windows.length > 0);
    if (files.length === 0) continue;
    const about = labelOf(context, who);
    // A file's own rule may let them have it for now, and end before their access to the page does.
    const lacking = joined(files.flatMap(({ windows }) => windows));
    const isLater = lacking.every(({ from }) => from > toCome.from);
    const names = html`${listHtml(context, files, ({ file }) => nameHtml(file))}${isLater && ` (${whenText(context, lacking)})`}`;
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
