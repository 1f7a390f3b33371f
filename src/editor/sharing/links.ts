// Share links, which only site admins make and revoke.

import { principalsIn } from "../../acl/bounds.js";
import { type Fill, flag, html } from "../../base/html.js";
import { foldPath } from "../../base/paths.js";
import { BEGINNING } from "../../base/time-window.js";
import { createLink } from "../../changes/shares/create.js";
import { revokeShares } from "../../changes/shares/revoke.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { mountOf } from "../../model/mount.js";
import type { LiveShare } from "../../wiki/share-rules.js";
import { confirmEffects } from "../access/confirm.js";
import { refusingSafely, requireEnd } from "../access/refusals.js";
import { listHtml, nameHtml, phraseHtml, whenText } from "../access/words.js";
import { HttpError } from "../errors.js";
import { textField } from "../html/parts.js";
import { save, unchanged } from "../save.js";
import { noticeHtml } from "./commit.js";
import { buttonHtml, dateField, dayOf, inForm } from "./controls.js";
import { filesRefusedOn } from "./missing-files.js";
import { type Sharing, sharingUrl } from "./sharing.js";

const USUAL_LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;
const MAX_NOTE_CHARACTERS = 200;

/** The links that open a page, or that were made for a folder or one above it, and have not ended. */
function linksTo({ context: { wiki, actor }, subject }: Sharing): LiveShare[] {
  const named = principalsIn(wiki.rules.guard(subject.guarded, "read"));
  const opens = ({ id, kind, target }: LiveShare): boolean =>
    subject.page
      ? named.has(`share:${id}`)
      : (kind === "folder" || kind === "subtree") && `${foldPath(subject.name)}/`.startsWith(`${foldPath(target)}/`);
  return wiki.shares.filter((share) => share.expires > actor.time && opens(share));
}

export function linksHtml(sharing: Sharing): Fill {
  const { context, subject } = sharing;
  const { say, form, isSiteAdmin } = context;
  const rows = linksTo(sharing).map(({ id, note, by, expires }) => {
    const name = (isSiteAdmin && note) || say("link_untitled");
    const about = [id, isSiteAdmin && by && say("access_link_by", { name: by })].filter(Boolean).join(" · ");
    return html`<li class="holder holder-share"><div class="holder-name"><strong dir="auto">${name}</strong><p class="hint">${about}</p></div>
      <div class="holder-role"><span>${say("role_reader")} <span class="ends">${whenText(context, [{ from: BEGINNING, until: expires }])}</span></span></div>
      ${isSiteAdmin && html`<div class="holder-tools">${buttonHtml("rows", `revoke ${id}`, say("revoke"), { about: id })}</div>`}</li>`;
  });
  const isLinkable =
    subject.name !== "" && !mountOf(context.wiki.settings.mounts, subject.page?.file ?? subject.target);
  const mayMake = isSiteAdmin && isLinkable && !subject.page?.draft && (subject.page?.role ?? "page") === "page";
  if (rows.length === 0 && !mayMake) return false;
  const hasSubpages =
    subject.page && context.wiki.pages.some(({ name }) => foldPath(name).startsWith(`${foldPath(subject.name)}/`));
  const maker = html`<div class="fields">
    ${textField("note", say("link_note"), form.get("note"), undefined, html`${inForm("link")} maxlength="${MAX_NOTE_CHARACTERS}"`)}
    ${dateField(context, "expires", say("link_until"), dayOf(context, context.actor.time + USUAL_LIFETIME_MS), html`${inForm("link")} required`)}
    ${buttonHtml("link", "link", say("link_make"))}</div>
    ${hasSubpages && html`<label class="check"><input type="checkbox" name="subtree"${inForm("link")}${flag("checked", form.has("subtree"))}> ${say("link_subtree")}</label>`}`;
  return html`<section><h2>${say("share_links")}</h2><p class="hint">${say("link_hint")}</p>
    ${rows.length > 0 && html`<ul class="holders">${rows}</ul>`}${mayMake && maker}</section>`;
}

/** Shows the link once, with what it opens. Nobody has it before then, so there is nothing to confirm. */
export async function makeLink(sharing: Sharing): Promise<EditResponse> {
  const { context, subject } = sharing;
  const { say, form, wiki, actor } = context;
  requireSiteAdmin(sharing);
  if (form.line("expires") === "") throw new HttpError(422, say("link_needs_end"));
  const expires = requireEnd(context, form.line("expires"));
  const link = await refusingSafely(context, () =>
    createLink(wiki.repository, {
      target: subject.target,
      subtree: !subject.page || form.has("subtree"),
      expires,
      note: [...form.line("note")].slice(0, MAX_NOTE_CHARACTERS).join(""),
      maker: actor.user === null ? { email: context.request.caller?.email ?? "" } : { name: actor.user },
    }),
  );
  const to = sharingUrl(sharing);
  const opened = new Set(link.opened);
  // A link opens only those files that all of the page's own readers get.
  const closedFiles = await filesRefusedOn(
    context,
    wiki.pages.filter(({ name }) => opened.has(name)),
  );
  const message = `Make the share link ${link.id} to ${subject.target}`;
  const { committed } = await save(context, { files: link.files, verb: "Share", message, page: subject.name, to });
  const opens = phraseHtml(context, "link_opens", {
    names: listHtml(context, link.opened, nameHtml),
    when: html`${whenText(context, [{ from: BEGINNING, until: expires }])}`,
  });
  const content = html`<div class="editor sharing">
    ${textField("link", say("link_new"), context.reachable(link.secret), say("token_copy"), html` readonly data-copy="${say("copy")}" data-copied="${say("copied")}"`)}
    <p>${opens}</p>${link.leftOut.length > 0 && html`<p>${phraseHtml(context, "link_leaves_out", { names: listHtml(context, link.leftOut, nameHtml) })}</p>`}
    ${closedFiles.length > 0 && noticeHtml(phraseHtml(context, "link_lacks_files", { names: listHtml(context, closedFiles, ([file]) => nameHtml(file)) }))}
    <div class="buttons"><a class="button primary" href="${to}">${say("go_on")}</a></div></div>`;
  return { ...context.page(say("link_made", { name: subject.title }), content), committed };
}

export async function revokeLink(sharing: Sharing, id: string): Promise<EditResponse> {
  const { context, subject } = sharing;
  const to = sharingUrl(sharing);
  requireSiteAdmin(sharing);
  if (!linksTo(sharing).some((link) => link.id === id)) return unchanged(context, to);
  const { files } = await refusingSafely(context, async () => revokeShares(context.wiki.repository, { ids: [id] }));
  const [message, done] = [`Revoke the share link ${id}`, context.say("link_revoked", { name: id })];
  const confirm = confirmEffects({ title: context.say("rules_title", { name: subject.title }) });
  return save(context, { files, verb: "Revoke", message, page: subject.name, to, done, undoTo: to, confirm });
}

function requireSiteAdmin({ context }: Sharing): void {
  if (!context.isSiteAdmin) throw new HttpError(403, context.say("link_for_admins"));
}
