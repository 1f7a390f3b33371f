// What the account page shows below its buttons.
import { type Fill, flag, type Html, html, joinHtml } from "../../src/base/html.js";
import { timeHtml } from "../../src/base/wording.js";
import { routeUrl } from "../../src/format/routes.js";
import type { StringKey } from "../../src/format/strings.js";
import type { HttpContext } from "../context.js";
import { mcpUrl } from "../mcp/addresses.js";
import type { StoredConnection } from "../objects/connection-store.js";

export const TOKEN_DAYS = { offered: [7, 30, 90, 365], usual: 30 };

type AccountDetails = {
  readonly groups: readonly string[];
  readonly connections: readonly StoredConnection[];
  readonly currentSession: string | undefined;
  readonly offersTokens: boolean;
  /** The secret of a token that this request has made. */
  readonly newToken: string | null;
};

export function accountDetailsHtml(context: HttpContext, details: AccountDetails): Html {
  const { say } = context.site;
  const { groups, connections, offersTokens, newToken } = details;
  const section = (title: StringKey, content: Fill): Html =>
    html`<section class="card account-part"><h2>${say(title)}</h2>${content}</section>`;
  const none = html`<p class="muted">${say("account_none")}</p>`;
  const list = (kind: StoredConnection["kind"]): Html => {
    const rows = connections.filter((each) => each.kind === kind).map((each) => rowHtml(context, each, details));
    return rows.length === 0 ? none : html`<ul>${rows}</ul>`;
  };
  const names = groups.map((name) => html`<bdi>${name}</bdi>`);
  return html`
    ${newToken && section("token_new", html`<p>${say("token_copy")}</p><p><code>${newToken}</code></p>`)}
    ${section("account_groups", names.length === 0 ? none : html`<p>${joinHtml(names, ", ")}</p>`)}
    ${connections.some(({ kind }) => kind === "browser") && section("account_sessions", list("browser"))}
    ${
      offersTokens && [
        section(
          "account_assistants",
          html`<p>${say("assistants_hint")} <code>${mcpUrl(context)}</code></p>${list("assistant")}`,
        ),
        section(
          "account_tokens",
          html`<p>${say("tokens_hint")}</p>${list("token")}${tokenFormHtml(context, connections)}`,
        ),
      ]
    }`;
}

function rowHtml({ site }: HttpContext, connection: StoredConnection, { currentSession }: AccountDetails): Html {
  const { say, basePath, settings } = site;
  const { id, kind, label, place, created, used, expires, session } = connection;
  const isCurrent = kind === "browser" && session.jti === currentSession;
  const name = kind === "browser" ? say(isCurrent ? "this_browser" : "another_browser") : label || say("no_name");
  const dated = (key: StringKey, time: number): Html =>
    html`${say(key)} ${timeHtml(Math.floor(time / 1000), settings.language)}`;
  const facts = [
    ...(place ? [html`<bdi>${place}</bdi>`] : []),
    dated("connection_created", created),
    ...(used === null ? [] : [dated("connection_used", used)]),
    dated("connection_expires", expires),
  ];
  const button = html`
    <form method="post" action="${routeUrl(basePath, "-/account")}">
      <button class="button" name="revoke" value="${id}" aria-describedby="c${id}">
        ${say(kind === "browser" ? "end_session" : "revoke")}
      </button>
    </form>`;
  return html`
    <li>
      <p id="c${id}"><strong><bdi>${name}</bdi></strong> <span class="muted">${joinHtml(facts, " · ")}</span></p>
      ${!isCurrent && button}
    </li>`;
}

function tokenFormHtml({ site: { say, basePath } }: HttpContext, connections: readonly StoredConnection[]): Html {
  const newest = connections.find(({ kind }) => kind === "token")?.created ?? 0;
  const option = (days: number): Html =>
    html`<option value="${days}"${flag("selected", days === TOKEN_DAYS.usual)}>${say("token_days", { days: String(days) })}</option>`;
  return html`
    <form method="post" action="${routeUrl(basePath, "-/account")}">
      <input type="hidden" name="after" value="${newest}">
      <label for="token-name">${say("token_name")}</label>
      <input id="token-name" name="name" maxlength="100" autocomplete="off" dir="auto" required>
      <label for="token-days">${say("token_lasts")}</label>
      <select id="token-days" name="days">${TOKEN_DAYS.offered.map(option)}</select>
      <button class="button">${say("token_make")}</button>
    </form>`;
}
