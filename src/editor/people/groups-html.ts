import type { Principal } from "../../acl/membership.js";
import { timedParts } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import { type Fill, type Html, html } from "../../base/html.js";
import type { WikiGroup } from "../../model/people.js";
import { datalistHtml, SUGGESTIONS_SHOWN, suggestionsFor } from "../access/people-search.js";
import { listHtml, phraseHtml, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { dateField, filtersHtml, hiddenFields, matcherOf, pagedTableHtml, searchable, urlWith } from "../html/lists.js";
import { selectField, textField } from "../html/parts.js";
import { canHaveOwners, keeps } from "./scope.js";
import { byName } from "./standing.js";

/** A shorter list gets no search box. */
const ROWS_AT_A_GLANCE = 15;

export function groupListHtml(context: EditContext): Html {
  const { say, wiki, form, isSiteAdmin } = context;
  const kept = wiki.rules.directory.groups.filter((group) => keeps(context, group));
  const matches = matcherOf(context);
  const groups = kept.filter(({ name }) => matches(searchable(name))).sort(byName(context, ({ name }) => name));
  const headers = [
    say("people_name"),
    say("people_members"),
    ...(canHaveOwners(context) ? [say("people_owners")] : []),
  ];
  const table = pagedTableHtml(
    context,
    headers,
    groups,
    ({ name, members, owners }) => [
      groupLinkHtml(context, name),
      ...[members, owners]
        .slice(0, headers.length - 1)
        .map((entries) => listHtml(context, entries, (who) => nameOf(context, who), 4)),
    ],
    kept.length === 0 ? "people_no_groups" : undefined,
  );
  const make = html`<section class="box"><h2>${say("people_make_group")}</h2><form class="field-row" method="post">${hiddenFields({ do: "create" })}
    ${textField("name", say("people_group_name"), form.get("name"), undefined, html` required maxlength="100"`)}
    <div class="buttons"><button class="button primary">${say("people_make_group")}</button></div></form></section>`;
  return html`${!isSiteAdmin && html`<p>${say("people_your_groups")}</p>`}${searchHtml(context, { view: "groups" }, kept)}${table}${isSiteAdmin && make}`;
}

export function groupHtml(context: EditContext, group: WikiGroup): Html {
  const { say, form, isSiteAdmin } = context;
  const matches = matcherOf(context);
  const members = group.members
    .map((who) => ({ who, label: nameOf(context, who) }))
    .filter(({ who, label }) => matches(searchable(`${label} ${partsOf(who).name}`)))
    .sort(byName(context, ({ label }) => label));
  const table = pagedTableHtml(
    context,
    [say("people_name"), say("people_dates"), ""],
    members,
    ({ who, label }) => [memberHtml(context, who), datesHtml(context, who), removeHtml(context, group, who, label)],
    group.members.length === 0 ? "people_no_members" : undefined,
  );
  const except = listHtml(context, group.except, (who) => nameOf(context, who));
  return html`${!isSiteAdmin && html`<p><a href="${urlWith(context)}">${say("people_all_groups")}</a></p>`}
    <section class="box"><h2>${say("people_add_members")}</h2><form class="field-row" method="post">${hiddenFields({ do: "add", group: group.name })}
      ${textField("names", say("people_who"), form.get("names"), undefined, html` required${suggesting(context)}`)}${datalistHtml(suggestionsFor(context, "", SUGGESTIONS_SHOWN))}
      ${dateField("until", say("people_until"), form.get("until"))}
      <div class="buttons"><button class="button primary">${say("people_add")}</button></div></form></section>
    <h2>${say("people_members")}</h2>${searchHtml(context, { group: group.name }, group.members)}${table}
    ${group.except.length > 0 && html`<p>${phraseHtml(context, "people_except", { names: except })}</p>`}
    ${isSiteAdmin && canHaveOwners(context) && ownersHtml(context, group)}`;
}

/** The attributes of a field for names. */
function suggesting(context: EditContext): Html {
  return html` placeholder="${context.say("people_who_hint")}" list="-suggestions" data-suggest="${urlWith(context)}?suggest="`;
}

function ownersHtml(context: EditContext, { name, owners }: WikiGroup): Html {
  const { say, form } = context;
  const names = form.has("owners") ? form.get("owners") : owners.map((who) => partsOf(who).name).join(", ");
  return html`<section class="box"><h2>${say("people_owners")}</h2><p class="hint">${say("people_owners_hint")}</p>
    <form class="field-row" method="post">${hiddenFields({ do: "owners", group: name })}
    ${textField("owners", say("people_owners"), names, undefined, suggesting(context))}
    <div class="buttons"><button class="button">${say("save")}</button></div></form></section>`;
}

function searchHtml(context: EditContext, view: Record<string, string>, all: readonly unknown[]): Fill {
  const field = textField("q", context.say("search"), context.query.get("q") ?? "", undefined, html` type="search"`);
  return all.length > ROWS_AT_A_GLANCE && filtersHtml(context, view, [field]);
}

function nameOf({ wiki }: EditContext, who: Principal): string {
  const { kind, name } = partsOf(who);
  return (kind === "user" && wiki.rules.directory.user(name)?.displayName) || name;
}

/** Only a site admin has a page for each user. */
function memberHtml(context: EditContext, who: Principal): Html {
  const { wiki, say, isSiteAdmin } = context;
  const { kind, name } = partsOf(who);
  const user = kind === "user" && wiki.rules.directory.user(name);
  if (!user)
    return html`<bdi>${name}</bdi> <span class="muted">${kind === "group" ? say("share_group") : say("people_by_rule")}</span>`;
  const label = html`<bdi>${user.displayName}</bdi>`;
  return html`${isSiteAdmin ? html`<a href="${urlWith(context, { user: name })}">${label}</a>` : label}
    ${user.displayName !== name && html`<bdi class="muted">${name}</bdi>`}
    ${user.disabled && html`<span class="badge tone-plain">${say("people_is_disabled")}</span>`}`;
}

export function datesHtml(context: EditContext, who: Principal): Fill {
  const { window } = timedParts(who);
  return window.until <= context.actor.time ? context.say("people_is_ended") : whenText(context, [window]);
}

/** A claim is no entry of the list of members, so only the group's file can lose it. `label` tells the buttons apart. */
export function removeHtml({ say }: EditContext, group: WikiGroup, who: Principal, label: string): Fill {
  const { kind, name: member } = partsOf(who);
  return (
    kind !== "claim" &&
    html`<form method="post">${hiddenFields({ do: "remove", group: group.name, member })}
      <button class="button" aria-label="${say("remove_named", { name: label })}">${say("remove")}</button></form>`
  );
}

export function groupLinkHtml(context: EditContext, name: string): Html {
  return html`<a href="${urlWith(context, { group: name })}"><bdi>${name}</bdi></a>`;
}

/** Nothing in a wiki with no groups. `none` labels the choice of no group, if that is one. */
export function groupField(context: EditContext, label: string, value: string, none?: string, name = "group"): Html {
  const names = context.wiki.rules.directory.groups.map((group) => group.name).sort(byName(context, String));
  const options = [...(none === undefined ? [] : [["", none] as const]), ...names.map((each) => [each, each] as const)];
  return html`${names.length > 0 && selectField(name, label, value, options)}`;
}
