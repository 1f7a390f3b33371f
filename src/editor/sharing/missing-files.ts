// Files that a page shows, and that some of those who may read it do not get.

import type { Guard } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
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

const READERS_SHOWN = 5;

/** `when` is empty if they lack one of the files now. */
type Lack = { readonly who: Principal; readonly files: readonly FilePath[]; readonly when: string };

/** Each file comes with the guard of the readers who lack it. */
export async function filesRefusedOn(context: EditContext, pages: Subject["pages"]): Promise<[FilePath, Guard][]> {
  const shown = [...(await filesShownBy(context, { pages }))];
  return shown.filter(([, refused]) =>
    context.wiki.rules.directory.findVisitor(refused, fromNowOn(context.actor.time)),
  );
}

/** Readers who lack the same files share a notice. */
export async function missingFilesHtml(sharing: Sharing): Promise<Fill> {
  const { context, subject, holders } = sharing;
  const { wiki, actor } = context;
  const toCome = fromNowOn(actor.time);
  const refusals = subject.page ? await filesRefusedOn(context, subject.pages) : [];
  if (refusals.length === 0) return false;
  const audience = holders.audience();
  const lacks: Lack[] = [];
  for (const who of audience === "restricted" ? holders.named() : [audience]) {
    if (lacks.length === READERS_SHOWN) break;
    const files = refusals
      .map(([file, refused]) => ({ file, windows: whenAdmitted(wiki, namedAs(who), refused, toCome) }))
      .filter(({ windows }) => windows.length > 0);
    if (files.length === 0) continue;
    // A file's own rule may let them have it for now, and end before their access to the page does.
    const lacking = joined(files.flatMap(({ windows }) => windows));
    const isLater = lacking.every(({ from }) => from > toCome.from);
    lacks.push({ who, files: files.map(({ file }) => file), when: isLater ? whenText(context, lacking) : "" });
  }
  const alike = groupBy(lacks, ({ files, when }) => JSON.stringify([files, when]));
  return Array.from(alike.values(), (same) => lackHtml(sharing, same));
}

/** Each reader has a button of their own, since each gets the files until their own access ends. */
function lackHtml({ context, offer, mayWiden }: Sharing, same: readonly [Lack, ...Lack[]]): Fill {
  const { say } = context;
  const [{ files, when }, another] = same;
  const text = phraseHtml(context, another ? "share_files_missing_several" : "share_files_missing", {
    who: listHtml(context, same, ({ who }) => nameHtml(labelOf(context, who))),
    names: html`${listHtml(context, files, nameHtml)}${when && ` (${when})`}`,
  });
  const buttons = same.map(({ who }) =>
    another
      ? buttonHtml("rows", `files ${who}`, say("share_files_give_to", { who: labelOf(context, who) }))
      : buttonHtml("rows", `files ${who}`, say("share_files_give"), { about: labelOf(context, who) }),
  );
  return html`<div class="notice offer"><p>${text}</p>${offer && mayWiden && html`<div class="buttons">${buttons}</div>`}</div>`;
}

/** For as long as they may read the page. */
export function giveFiles(sharing: Sharing, who: Principal): Promise<EditResponse> {
  const end = sharing.holders.whenReading(who).at(-1)?.until ?? END;
  const until = end === END ? undefined : formatWhen(end, sharing.context.wiki.settings.timezone, "until");
  return give(sharing, { names: [partsOf(who).name], role: "reader", until });
}
