import { admits } from "../../acl/guard.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { type Fill, type Html, html } from "../../base/html.js";
import { BEGINNING, END } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import type { User } from "../../model/people.js";
import { anyAdmin } from "../../model/rules.js";
import { listHtml, phraseHtml, scopeText, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import {
  choiceOf,
  dateField,
  filtersHtml,
  hiddenFields,
  matcherOf,
  momentWriter,
  pagedTableHtml,
  searchable,
  tableHtml,
  urlWith,
} from "../html/lists.js";
import { checkbox, selectField, textField } from "../html/parts.js";
import { datesHtml, groupField, groupLinkHtml, removeHtml } from "./groups-html.js";
import { byName, type Standing, standingsOf, unfinishedOf } from "./standing.js";

const FILTERS = {
  all: () => true,
  active: ({ status }) => status === "active",
  waiting: ({ status }) => status === "invited" || status === "expired" || status === "unset",
  ending: ({ endings }) => endings.length > 0,
  out: ({ status }) => ["disabled", "unserved", "locked", "ended"].includes(status),
} satisfies Record<string, (standing: Standing) => boolean>;

/** Each sorts what is in order of name already. */
const ORDERS = {
  name: () => 0,
  recent: (a, b) => (b.lastSignIn ?? 0) - (a.lastSignIn ?? 0),
  idle: (a, b) => (a.lastSignIn ?? 0) - (b.lastSignIn ?? 0),
  ending: (a, b) => (a.endings[0]?.until ?? Number.MAX_SAFE_INTEGER) - (b.endings[0]?.until ?? Number.MAX_SAFE_INTEGER),
} satisfies Record<string, (a: Standing, b: Standing) => number>;

const SHOWN = ["all", "active", "waiting", "ending", "out"] as const;
const SORTED = ["name", "recent", "idle", "ending"] as const;

export function userListHtml(context: EditContext): Html {
  const { say, wiki, query } = context;
  const [show, sort, matches] = [
    choiceOf(context, "show", SHOWN),
    choiceOf(context, "sort", SORTED),
    matcherOf(context),
  ];
  const { users, group } = wiki.rules.directory;
  const within = group(query.get("in") ?? "")?.name;
  const found = users
    .filter(
      ({ name, displayName, emails }) =>
        !query.get("q") || matches(searchable([name, displayName, ...emails].join(" "))),
    )
    .filter((user) => within === undefined || groupsOf(context, user).includes(within))
    .map(standingsOf(context))
    .filter(FILTERS[show])
    .sort(byName(context, ({ user }) => user.displayName))
    .sort(ORDERS[sort]);
  const filters = filtersHtml(context, {}, [
    textField("q", say("people_search"), query.get("q") ?? "", undefined, html` type="search"`),
    selectField(
      "show",
      say("people_status"),
      show,
      SHOWN.map((each) => [each, say(`people_show_${each}`)]),
    ),
    groupField(context, say("share_group"), within ?? "", say("people_show_all"), "in"),
    selectField(
      "sort",
      say("people_sort"),
      sort,
      SORTED.map((each) => [each, say(`people_sort_${each}`)]),
    ),
  ]);
  const momentText = momentWriter(context);
  const headers = [say("people_name"), say("account_groups"), say("people_status"), say("people_last_sign_in")];
  const table = pagedTableHtml(context, headers, found, (standing) => {
    const { user, lastSignIn } = standing;
    return [
      html`${userLinkHtml(context, user)}
        <bdi class="muted detail">${[...new Set([user.name, ...user.emails.slice(0, 1)])].filter((text) => text !== user.displayName).join(" · ")}</bdi>`,
      listHtml(context, groupsOf(context, user), (name) => groupLinkHtml(context, name), 4),
      statusHtml(context, standing),
      lastSignIn === undefined ? html`<span class="muted">${say("people_not_seen")}</span>` : momentText(lastSignIn),
    ];
  });
  return html`${unfinishedHtml(context)}${filters}<p class="hint">${say("people_count", { count: String(found.length), all: String(users.length) })}</p>${table}`;
}

/** Whatever the filters, since it is work left to do. */
function unfinishedHtml(context: EditContext): Fill {
  const byKind = groupBy(context.wiki.rules.directory.users, unfinishedOf(context));
  return Array.from(byKind, ([kind, users]) => {
    if (!kind) return null;
    const names = listHtml(context, users, (user) => userLinkHtml(context, user));
    return html`<p class="notice">${phraseHtml(context, `people_${kind}_list`, { names })}</p>`;
  });
}

function userLinkHtml(context: EditContext, { name, displayName }: User): Html {
  return html`<a href="${urlWith(context, { user: name })}"><bdi>${displayName}</bdi></a>`;
}

export function userHtml(context: EditContext, user: User): Html {
  const { say } = context;
  const standing = standingsOf(context)(user);
  const { lastSignIn } = standing;
  const isLocked = standing.status === "locked";
  const facts = [
    [say("username"), html`<bdi>${user.name}</bdi>`],
    [say("people_email"), user.emails.join(", ") || say("account_none")],
    [say("people_status"), statusHtml(context, standing)],
    [say("people_last_sign_in"), lastSignIn === undefined ? say("people_not_seen") : momentWriter(context)(lastSignIn)],
  ] as const;
  const trail = `${context.actionUrl("review")}?${new URLSearchParams({ view: "trail", user: user.name })}`;
  return html`<div class="editor brief"><dl class="facts">${facts.map(([term, value]) => html`<dt>${term}</dt><dd>${value}</dd>`)}</dl>
    <p><a href="${trail}">${say("people_activity")}</a></p>
    ${standing.status === "unserved" && unservedHtml(context)}${user.disabled && enableHtml(context)}${isLocked && lockedHtml(context)}
    ${membershipsHtml(context, user)}${detailsHtml(context, user)}${endHtml(context, user)}
    ${!user.disabled && !isLocked && user.name !== context.actor.user && waysInHtml(context, standing)}</div>`;
}

function groupsOf({ wiki, actor }: EditContext, { name }: User): string[] {
  const principals = wiki.rules.directory.principalsOf({ by: "name", name }, false, actor.time);
  // Someone who cannot sign in has an anonymous visitor's groups.
  if (!principals.has(`user:${name}`)) return [];
  return Array.from(principals, partsOf).flatMap((who) => (who.kind === "group" ? who.name : []));
}

function statusHtml(context: EditContext, standing: Standing): Html {
  const { user, status, endings } = standing;
  const { say, wiki, actor } = context;
  const isAdmin = admits(
    anyAdmin(wiki.rules),
    wiki.rules.directory.principalsOf({ by: "name", name: user.name }, false, actor.time),
  );
  const tone = {
    active: "good",
    invited: "waiting",
    starts: "waiting",
    expired: "due",
    unset: "due",
    locked: "due",
    unserved: "due",
    ended: "plain",
    disabled: "plain",
  }[status];
  const dates = [
    // Under "Locked out", the account's end would read as the end of that.
    ...(FILTERS.out(standing) ? [] : [whenText(context, [user.window])]),
    ...endings.flatMap(({ what, until }) =>
      what === null ? [] : `${scopeText(context, what)}: ${whenText(context, [{ from: BEGINNING, until }])}`,
    ),
  ];
  return html`<span class="badge tone-${tone}">${say(`people_is_${status}`)}</span>
    ${isAdmin && html`<span class="badge tone-plain">${say("people_is_admin")}</span>`}
    ${dates.map((text) => text && html`<bdi class="muted detail">${text}</bdi>`)}`;
}

/** Their own entries can be removed here. A group that takes them in by another way is only listed. */
function membershipsHtml(context: EditContext, user: User): Fill {
  const { say, wiki, form } = context;
  const { groups } = wiki.rules.directory;
  const [names, present] = [[user.name, ...user.emails], groupsOf(context, user)];
  const rows = groups.flatMap((group) => {
    const entry = group.members.find((who) => partsOf(who).kind !== "group" && names.includes(partsOf(who).name));
    const link = groupLinkHtml(context, group.name);
    if (entry) return [[link, datesHtml(context, entry), removeHtml(context, group, entry, group.name)]];
    return present.includes(group.name)
      ? [[html`${link}<span class="muted detail">${say("people_indirect")}</span>`, "", ""]]
      : [];
  });
  const isSent = form.get("do") === "add";
  const add = html`<form class="field-row" method="post">${hiddenFields({ do: "add", names: user.name })}
    ${groupField(context, say("people_add_to"), form.get("group"), say("people_choose_group"))}${dateField("until", say("people_until"), isSent ? form.get("until") : "")}
    <div class="buttons"><button class="button">${say("people_add")}</button></div></form>`;
  return (
    groups.length > 0 &&
    html`<section class="box"><h2>${say("account_groups")}</h2>
      ${rows.length > 0 ? tableHtml([say("people_name"), say("people_dates"), ""], rows) : html`<p class="muted">${say("account_none")}</p>`}
      ${!user.disabled && add}</section>`
  );
}

function detailsHtml({ say, form }: EditContext, { displayName, emails }: User): Html {
  const [name, email] =
    form.get("do") === "details" ? [form.get("name"), form.get("email")] : [displayName, emails.join(", ")];
  return html`<section class="box"><h2>${say("people_details")}</h2><p class="hint">${say("people_details_hint")}</p>
    <form class="field-row" method="post">${hiddenFields({ do: "details" })}
    ${textField("name", say("people_name"), name)}${textField("email", say("people_email"), email)}
    <div class="buttons"><button class="button">${say("save")}</button></div></form></section>`;
}

function endHtml({ say, wiki, form }: EditContext, { window }: User): Html {
  const stored =
    window.until === END ? "" : formatWhen(window.until, wiki.settings.timezone, "until").replace(/T.*/, "");
  const value = form.get("do") === "end" ? form.get("until") : stored;
  return html`<section class="box"><h2>${say("people_end")}</h2><p class="hint">${say("people_last_day_hint")}</p>
    <form class="field-row" method="post">${hiddenFields({ do: "end" })}
    <div class="field"><label for="-end">${say("people_last_day")}</label><input id="-end" type="date" name="until" value="${value}"></div>
    <div class="buttons"><button class="button">${say("save")}</button></div></form></section>`;
}

/** Where there are providers, they may never have had a password, so none is made unasked. */
function enableHtml({ say, wiki: { signIn } }: EditContext): Html {
  return html`<section class="box"><h2>${say("people_enable")}</h2><p class="hint">${say("people_enable_hint")}</p>
    <form class="editor" method="post">${hiddenFields({ do: "enable" })}
    ${signIn.passwords && checkbox("invite", say("people_enable_invite"), signIn.providers.length === 0)}
    <div class="buttons"><button class="button primary">${say("people_enable")}</button></div></form></section>`;
}

function lockedHtml({ say }: EditContext): Html {
  return html`<section class="box"><h2>${say("people_is_locked")}</h2><p class="hint">${say("people_locked_hint")}</p>
    <form class="buttons" method="post"><button class="button danger" name="do" value="disable">${say("people_disable")}</button>
    <button class="button" name="do" value="letin">${say("people_let_in")}</button></form></section>`;
}

function unservedHtml({ say }: EditContext): Html {
  return html`<section class="box"><h2>${say("people_is_unserved")}</h2><p class="hint">${say("people_unserved_hint")}</p>
    <form class="buttons" method="post"><input type="hidden" name="do" value="disable">
    <button class="button danger">${say("people_lock_now")}</button></form></section>`;
}

function waysInHtml({ say, wiki }: EditContext, { user, status }: Standing): Html {
  const hasPassword = status === "active" && (user.passwordHash !== null || user.invite !== null);
  const reset = html`<button class="button" name="do" value="reset">${say(hasPassword ? "people_reset" : "people_reinvite")}</button>`;
  return html`<section class="box"><h2>${say("people_signing_in")}</h2><form class="buttons" method="post">
    ${wiki.signIn.passwords && status !== "ended" && reset}
    <button class="button" name="do" value="signout">${say("sign_out_everywhere")}</button>
    <button class="button danger" name="do" value="disable">${say("people_disable")}</button></form></section>`;
}
