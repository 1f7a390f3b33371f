// Hands new invitations over: by mail where that can be done, and always to the admin, since mail may be down.

import { csvOf } from "../../base/csv.js";
import { type Html, html } from "../../base/html.js";
import type { Invitation } from "../../changes/users/invite.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Task } from "../../format/editor-state.js";
import { invitationMail, senderOf } from "../../format/mail-text.js";
import type { EditContext } from "../edit-context.js";
import { momentWriter, tableHtml } from "../html/lists.js";
import { textField } from "../html/parts.js";

const LINKS_SHOWN = 100;

/** `isNew` is false if it replaces a password. */
export type NewInvitation = Invitation & {
  readonly displayName: string;
  readonly expires: number;
  readonly isNew: boolean;
};

/** Turns the answer of a save into the page that has the links. They are stored nowhere, so no redirect could show them. */
export function withInvitations(
  context: EditContext,
  response: EditResponse,
  made: readonly NewInvitation[],
): EditResponse {
  if (response.kind !== "moved" || !response.committed || made.length === 0) return response;
  const { say, manifest, request } = context;
  const invitations = made.map((each) => ({ ...each, link: context.reachable(each.link) }));
  const sender = senderOf(manifest, say);
  const by = request.caller?.displayName ?? "";
  const mails = invitations.flatMap(({ name, email, ...rest }) =>
    sender && email !== "" ? invitationMail(sender, { ...rest, username: name, address: email, by }) : [],
  );
  const tasks: Task[] = [
    ...(response.tasks ?? []),
    ...(mails.length > 0 ? [{ name: "mailInvitations", mails } as const] : []),
  ];
  const advice =
    mails.length === 0 ? "people_links_pass" : mails.length < made.length ? "people_links_some" : "people_links_mailed";
  const content = html`<p>${say(advice)}</p>${linksHtml(context, invitations, response.to)}`;
  return { ...response, ...context.page(say("people_links_title"), content), tasks };
}

function linksHtml(context: EditContext, invitations: readonly NewInvitation[], next: string): Html {
  const { say } = context;
  const rows = invitations
    .slice(0, LINKS_SHOWN)
    .map(({ displayName, email, link }) => [
      html`<bdi>${displayName}</bdi>`,
      email,
      html`<code class="secret">${link}</code>`,
    ]);
  const [only] = invitations.length === 1 ? invitations : [];
  const more = invitations.length - rows.length;
  const csv = csvOf([["name", "email", "link"], ...invitations.map(({ name, email, link }) => [name, email, link])]);
  const download = html`<a class="button" download="invitations.csv" href="data:text/csv;charset=utf-8,${encodeURIComponent(`\ufeff${csv}`)}">${say("list_csv")}</a>`;
  return html`<p class="notice">${say("people_links_once", { date: momentWriter(context)(invitations[0]?.expires ?? 0) })}</p>
    ${only ? onlyLinkHtml(context, only) : tableHtml([say("people_name"), say("people_email"), say("people_link")], rows)}
    ${more > 0 && html`<p>${say("people_links_more", { count: String(more) })}</p>`}
    <div class="buttons"><a class="button primary" href="${next}">${say("go_on")}</a>${!only && download}</div>`;
}

function onlyLinkHtml({ say }: EditContext, { displayName, email, link }: NewInvitation): Html {
  const label = [...new Set([displayName, email])].filter(Boolean).join(" · ");
  const attributes = html` readonly data-copy="${say("copy")}" data-copied="${say("copied")}"`;
  return html`<div class="editor sharing">${textField("link", label, link, undefined, attributes)}</div>`;
}
