// The Share page. The form around it all is that of the rule lists, so that a program which fills in a page's first form
// finds those fields. The other controls name a form of their own.

import type { Principal } from "../../acl/membership.js";
import { type Fill, type Html, html, joinHtml } from "../../base/html.js";
import { folderOf, type PageName } from "../../base/paths.js";
import { END } from "../../base/time-window.js";
import { ownPublicationOf } from "../../model/page.js";
import { datalistHtml, SUGGESTIONS_SHOWN, suggestionsFor } from "../access/people-search.js";
import { folderSubject } from "../access/subject.js";
import { phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import type { HttpError } from "../errors.js";
import { refusalHtml, selectField, tabsHtml, textField } from "../html/parts.js";
import { ruleListsHtml } from "../html/rules-form.js";
import { buttonHtml, dateField, dayOf, FORMS, inForm, KEEP_OUT } from "./controls.js";
import { holderHtml, labelOf } from "./holder-html.js";
import { AUDIENCES, type Audience, type Holder } from "./holders.js";
import { linksHtml } from "./links.js";
import { missingFilesHtml } from "./missing-files.js";
import { rolesIn } from "./roles.js";
import { folderSharingUrl, type Sharing, sharingUrl, subjectUrl } from "./sharing.js";

const HOLDERS_SHOWN = 200;

export async function sharePageHtml(sharing: Sharing, refused: HttpError | undefined): Promise<Html> {
  const { context, subject } = sharing;
  const { page } = subject;
  const back = html`<p><a href="${subjectUrl(sharing)}">${context.say("access_back", { name: subject.title })}</a></p>`;
  return html`${page ? tabsHtml(context, page) : back}<form class="editor sharing" method="post">${refusalHtml(context, refused)}
    ${introHtml(sharing)}${addHtml(sharing)}${await missingFilesHtml(sharing)}${holdersHtml(sharing)}${audienceHtml(sharing)}${addressHtml(sharing)}${linksHtml(sharing)}
    ${page && ruleListsHtml(context, page, sharing.offer === null)}</form>
    ${FORMS.map((id) => html`<form id="-${id}" method="post" hidden></form>`)}`;
}

/** The page on which one holder's role and end are changed. */
export function holderPageHtml(sharing: Sharing, holder: Holder, refused: HttpError | undefined): Html {
  const { context, offer } = sharing;
  const { say, form } = context;
  const roles = offer ? rolesIn(offer) : [];
  const role = holder.roles.find((each) => roles.includes(each.role));
  const end = role?.windows.at(-1)?.until ?? END;
  const until = end === END ? "" : dayOf(context, end - 1);
  const options = roles.map((each) => [each, say(`role_${each}`)] as const);
  return html`<form class="editor sharing" method="post">${refusalHtml(context, refused)}
    <ul class="holders">${holderHtml(sharing, holder)}</ul>
    <div class="fields">${selectField("role", say("share_role"), form.get("role") || (role?.role ?? ""), options)}
      ${offer?.hasDates && dateField(context, "until", say("share_until"), until)}</div>
    <div class="buttons"><button class="button primary" name="do" value="change ${holder.who}">${say("share_continue")}</button>
      <a class="button" href="${sharingUrl(sharing)}">${say("cancel")}</a></div></form>`;
}

/** Anyone who makes a page owns it, so an owner is not told who has an account. */
export function suggestionsHtml({ context, mayWiden }: Sharing, typed: string, max = SUGGESTIONS_SHOWN): Html {
  return datalistHtml(mayWiden ? suggestionsFor(context, typed, max) : []);
}

function introHtml({ context, subject, mayWiden }: Sharing): Fill {
  const { say } = context;
  if (subject.name === "") return html`<p class="muted">${say("share_wiki_hint")}</p>`;
  if (!mayWiden) return html`<p class="muted">${say("rules_hint_owner")}</p>`;
  const above = folderOf(subject.name);
  const candidates = subject.page ? [subject.name, above] : above === "" ? [above] : [];
  const wider = candidates.find(
    (name) => context.canManageFolder(name) && (name === "" || folderSubject(context, name)),
  );
  const hints = [
    !subject.page && say("share_folder_hint"),
    wider !== undefined && widerOfferHtml(context, wider),
  ].filter(Boolean);
  return hints.length > 0 && html`<p class="muted">${joinHtml(hints, " ")}</p>`;
}

export function widerOfferHtml(context: EditContext, folder: PageName): Html {
  const name = html`<a href="${folderSharingUrl(context, folder)}"><bdi>${folder || context.say("whole_wiki")}</bdi></a>`;
  return phraseHtml(context, folder === "" ? "share_whole_wiki" : "share_whole_folder", { name });
}

function addHtml(sharing: Sharing): Fill {
  const { context, subject, offer, mayWiden } = sharing;
  const { say, form } = context;
  if (!offer || subject.page?.draft) return false;
  const roles = (mayWiden ? rolesIn(offer) : []).map((role) => [role, say(`role_${role}`)] as const);
  const suggesting = html`${inForm("add")} list="-suggestions" data-suggest="${sharingUrl(sharing, { suggest: "" })}" required`;
  return html`<section><h2>${say(mayWiden ? "share_add" : "share_keep_out")}</h2>
    ${textField("names", say("share_names"), form.get("names"), say("share_names_hint"), suggesting)}${suggestionsHtml(sharing, "")}
    <div class="fields">
      ${selectField("role", say("share_role"), form.get("role"), [...roles, [KEEP_OUT, say("role_kept_out")]], inForm("add"))}
      ${offer.hasDates && mayWiden && dateField(context, "until", say("share_until"), "", inForm("add"))}
      ${buttonHtml("add", "add", say(mayWiden ? "rules" : "share_continue"), { isPrimary: true })}</div></section>`;
}

function holdersHtml(sharing: Sharing): Html {
  const { context, subject, holders, mayWiden } = sharing;
  const { say } = context;
  const named = holders.named();
  const order = ({ standing, who, denial }: Holder): number =>
    standing === "owner" ? 0 : standing ? 3 : denial ? 4 : who.startsWith("user:") ? 1 : 2;
  const listed = [...new Set([...named.slice(0, HOLDERS_SHOWN), ...holders.keptOut().slice(0, HOLDERS_SHOWN)])]
    .map((who) => holders.holder(who))
    .filter((holder) => holder.roles.length > 0 || holder.denial || isOwn(holder))
    .sort((a, b) => order(a) - order(b));
  const table = subject.page?.role === "page" && mayWiden && context.actionUrl("access", subject.name);
  const notes = [
    named.length > HOLDERS_SHOWN && say("share_not_all", { count: String(named.length - HOLDERS_SHOWN) }),
    holders.hasHiddenGroup() && say("share_hidden_group"),
    table && html`<a href="${table}">${say("access_table")}</a>`,
  ];
  const rows = listed.map((holder) => holderHtml(sharing, holder, toolsHtml(sharing, holder)));
  return html`<section><h2>${say("share_holders")}</h2>${rows.length > 0 && html`<ul class="holders">${rows}</ul>`}
    ${notes.map((note) => note && html`<p class="hint">${note}</p>`)}</section>`;
}

function isOwn({ sources }: Holder): boolean {
  return sources.some(({ kind }) => kind === "own");
}

function toolsHtml(sharing: Sharing, holder: Holder): Fill {
  const { context, subject, offer, mayWiden } = sharing;
  const { who, standing, roles, denial, obstacle } = holder;
  const about = labelOf(context, who);
  const letIn =
    offer &&
    mayWiden &&
    denial?.source.kind === "own" &&
    buttonHtml("rows", `let-in ${who}`, context.say("share_let_in"), { about });
  const isOut = denial !== null && roles.length === 0;
  if (!offer || standing || subject.page?.draft || (isOut && !isOwn(holder))) return letIn;
  const change = context.say("share_change");
  return [
    letIn,
    mayWiden &&
      !isOut &&
      obstacle !== "account" &&
      html`<a class="button" href="${sharingUrl(sharing, { who })}" aria-label="${change}: ${about}">${change}</a>`,
    (isOwn(holder) || offer.narrows === "anyone") &&
      buttonHtml("rows", `remove ${who}`, context.say("remove"), { about }),
  ];
}

function audienceHtml(sharing: Sharing): Html {
  const { context, subject, holders, offer, mayWiden } = sharing;
  const { say, form } = context;
  const { page } = subject;
  const heading = html`<h2>${say("share_audience")}</h2>`;
  if (page?.draft) {
    const publish =
      ownPublicationOf(page).draft && buttonHtml("rows", "publish", say("share_publish"), { isPrimary: true });
    return html`<section>${heading}<ul class="holders">${plainRowHtml("draft", say("draft"), say("share_draft_hint"), publish)}</ul></section>`;
  }
  const audience = holders.audience();
  const label = (each: Audience): string =>
    each === "restricted" ? say("audience_restricted") : labelOf(context, each);
  // Those who are signed in may have more than the public, or go on reading after it.
  const open = (["everyone", "signed-in"] as const satisfies Principal[])
    .map((who) => ({ ...holders.holder(who), through: [] }))
    .filter(
      ({ roles }, index, all) =>
        roles.length > 0 && (index === 0 || JSON.stringify(roles) !== JSON.stringify(all[0]?.roles)),
    );
  const choices = AUDIENCES.slice(0, mayWiden ? undefined : AUDIENCES.indexOf(audience) + 1);
  const chooser =
    offer?.narrows &&
    choices.length > 1 &&
    html`<div class="fields">
      ${selectField(
        "audience",
        say("share_audience_label"),
        form.get("audience") || audience,
        choices.map((each) => [each, label(each)]),
        inForm("general"),
      )}
      ${!mayWiden && textField("keep", say("share_keep"), form.get("keep"), undefined, inForm("general"))}
      ${buttonHtml("general", "audience", say("share_apply"))}</div>`;
  return html`<section>${heading}<ul class="holders">
    ${audience === "restricted" && plainRowHtml("restricted", label(audience), say("audience_restricted_hint"))}
    ${open.map((holder) => holderHtml(sharing, holder))}</ul>${chooser}
    ${page && html`<p class="hint draft-offer">${buttonHtml("rows", "draft", say("share_make_draft"))} ${say("share_draft_hint")}</p>`}</section>`;
}

/** The input has no name, since it is no field of the form around it. Without `url`, the script adds the origin. */
function addressHtml(sharing: Sharing): Html {
  const { say, manifest } = sharing.context;
  const address = (manifest.site.origin ?? "") + subjectUrl(sharing);
  return html`<section><h2><label for="-address">${say("share_address")}</label></h2><p class="hint">${say("share_address_hint")}</p>
    <div class="field copyable"><input id="-address" value="${address}" readonly data-copy="${say("copy")}" data-copied="${say("copied")}"></div></section>`;
}

function plainRowHtml(kind: string, name: string, hint: string, tools?: Fill): Html {
  return html`<li class="holder holder-${kind}"><div class="holder-name"><strong>${name}</strong><p class="hint">${hint}</p></div>${tools}</li>`;
}
