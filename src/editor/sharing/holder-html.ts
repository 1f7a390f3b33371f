// One row of the list of who has access.

import type { Principal } from "../../acl/membership.js";
import { partsOf } from "../../acl/user-directory.js";
import { type Fill, type Html, html, joinHtml } from "../../base/html.js";
import { BEGINNING, type TimeWindow } from "../../base/time-window.js";
import { titlesFor } from "../access/page-titles.js";
import { kindOf } from "../access/subject.js";
import { displayNameOf, listHtml, partiesHtml, phraseHtml, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import type { Holder, RuleSource } from "./holders.js";
import { folderSharingUrl, type Sharing } from "./sharing.js";

const MEMBERS_SHOWN = 4;

export function holderHtml(sharing: Sharing, holder: Holder, tools?: Fill): Html {
  const { context } = sharing;
  const { who } = holder;
  const [members, why] = [membersHtml(sharing, who), reasonsHtml(sharing, holder)];
  return html`<li class="holder holder-${partsOf(who).kind}"><div class="holder-name"><strong dir="auto">${labelOf(context, who)}</strong>
    ${members && html`<p class="hint">${members}</p>`}${why.length > 0 && html`<p class="hint">${joinHtml(why, " · ")}</p>`}</div>
    <div class="holder-role">${rolesHtml(context, holder)}</div>${tools && html`<div class="holder-tools">${tools}</div>`}</li>`;
}

function rolesHtml(context: EditContext, { roles, denial, roleOfReaders }: Holder): Fill {
  const { say } = context;
  const dated = (text: string, windows: readonly TimeWindow[]): Html => {
    const when = whenText(context, windows);
    return html`${text}${when && html` <span class="ends">${when}</span>`}`;
  };
  const lines = roles.map(({ role, windows }) => html`<span>${dated(say(`role_${role}`), windows)}</span>`);
  if (denial?.windows.length)
    lines.push(html`<span class="kept-out">${dated(say("role_kept_out"), denial.windows)}</span>`);
  if (lines.length > 0) return lines;
  return html`<span>${roleOfReaders ? say("role_if_reader", { role: say(`role_${roleOfReaders}`) }) : say("role_none")}</span>`;
}

function reasonsHtml(sharing: Sharing, { roles, sources, through, standing, denial, obstacle }: Holder): Fill[] {
  const { context } = sharing;
  const { say } = context;
  if (standing === "admin") return [say("share_admin")];
  const own = sources.filter(({ kind }) => kind === "own");
  const ends = roles.flatMap(({ windows }) => windows.map(({ until }) => until));
  // An entry's end is said here if no role ends with it, as when a group gives the same for longer.
  const cited = (roles.length > 0 ? sources : own).map((source) => {
    const when = !ends.includes(source.until) && whenText(context, [{ from: BEGINNING, until: source.until }]);
    return html`${sourceHtml(sharing, source)}${when && say("effect_when", { when })}`;
  });
  const isOut = denial !== null && roles.length === 0;
  return [
    standing && say("share_owner"),
    ...(isOut ? [sourceHtml(sharing, denial.source), own.length > 0 && say("share_named_too")] : cited),
    through.length > 0 && throughHtml(context, through, sources.length > 0),
    obstacle && say(`share_why_${obstacle}`),
  ].filter(Boolean);
}

export function labelOf(context: EditContext, who: Principal): string {
  if (who === "everyone" || who === "signed-in")
    return context.say(who === "everyone" ? "audience_everyone" : "audience_signed_in");
  const { kind, name } = partsOf(who);
  return kind === "user" ? displayNameOf(context, name) : name;
}

/** A rule above is a link, if the person may change it there. */
function sourceHtml({ context, subject }: Sharing, source: RuleSource): Fill {
  if (source.kind === "own") return context.say(`source_this_${kindOf(subject)}`);
  if (!("name" in source)) return context.say(`source_${source.kind}`);
  const { kind, name } = source;
  const url =
    kind === "folder"
      ? context.canManageFolder(name) && folderSharingUrl(context, name)
      : context.may("rules", name) && context.actionUrl("rules", name);
  const label = html`<bdi>${kind === "page" ? titlesFor(context)(name) : name}</bdi>`;
  return phraseHtml(context, `source_${kind}`, { name: url ? html`<a href="${url}">${label}</a>` : label });
}

function throughHtml(context: EditContext, through: readonly Principal[], isNamedToo: boolean): Html {
  const parties = through.map((who) => ({
    kind: who === "everyone" || who === "signed-in" ? who : ("group" as const),
    name: partsOf(who).name,
    trusted: false,
  }));
  return phraseHtml(context, isNamedToo ? "source_also_through" : "source_through", {
    names: partiesHtml(context, parties),
  });
}

/** As on the access page, an owner is not told who is in a group. */
function membersHtml({ context, mayWiden }: Sharing, who: Principal): Fill {
  if (!who.startsWith("group:")) return false;
  const { directory } = context.wiki.rules;
  if (!mayWiden || !context.request.caller) return context.say("share_group");
  const isMember = (name: string): boolean => directory.principalsWith({ by: "name", name }).has(who);
  const users = [...directory.graph.below([who])]
    .filter((each) => each.startsWith("user:"))
    .map((each) => partsOf(each).name);
  const shown: string[] = [];
  for (const name of users) if (shown.length <= MEMBERS_SHOWN && isMember(name)) shown.push(name);
  const names = shown
    .slice(0, MEMBERS_SHOWN)
    .map((name): Fill => html`<bdi>${directory.user(name)?.displayName}</bdi>`);
  if (names.length === 0) return context.say("share_group");
  const all = shown.length > MEMBERS_SHOWN ? [...names, context.say("share_others")] : names;
  return phraseHtml(context, "share_group_of", { names: listHtml(context, all, (each) => each) });
}
