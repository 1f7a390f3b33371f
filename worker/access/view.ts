import type { Audience } from "../../src/acl/audiences.js";
import { type Cited, placeOf, type Reason, spell } from "../../src/acl/explain.js";
import type { Principal } from "../../src/acl/membership.js";
import { RIGHTS, type Right } from "../../src/acl/rights.js";
import type { SectionVerdict, Verdict } from "../../src/acl/verdict.js";
import { escapeHtml } from "../../src/base/html.js";
import type { StringKey } from "../../src/format/strings.js";
import type { Site } from "../site.js";
import type { AccessRow } from "./rows.js";

type AccessKey = { [Key in StringKey]: Key extends `access_${infer Rest}` ? Rest : never }[StringKey];

/** The HTML of the access page. Every method returns safe HTML. */
export class AccessView {
  constructor(
    private readonly site: Site,
    private readonly hiddenGroups: ReadonlySet<Principal>,
  ) {}

  /** Users whose rights are just those of anyone who is signed in have no row, but can be asked about. */
  table(rows: readonly AccessRow[]): string {
    const usual = (trusted: boolean): string | undefined =>
      rows.find(({ audience }) => audience.kind === "signed-in" && audience.trusted === trusted)?.rights.join();
    const [plain, basic] = [usual(false), usual(true)];
    const body = rows
      .filter(
        ({ audience: { kind, trusted }, rights }) => kind !== "user" || rights.join() !== (trusted ? basic : plain),
      )
      .map(({ audience, rights }) => {
        const cells = RIGHTS.map((right) => {
          const query = escapeHtml(`?${new URLSearchParams({ as: audience.id, right })}`);
          const answer = rights.includes(right) ? "yes" : "no";
          return `<td class="${answer}"><a href="${query}">${this.#say(answer)}</a></td>`;
        });
        return `<tr><th scope="row">${escapeHtml(this.#label(audience))}</th>${cells.join("")}</tr>`;
      });
    const head = [this.#say("who"), ...RIGHTS].map((name) => `<th scope="col">${name}</th>`).join("");
    return `<h2>${this.#say("table")}</h2><p>${this.#say("table_hint")}</p><table class="access" tabindex="0"><thead><tr>${head}</tr></thead><tbody>${body.join("")}</tbody></table>`;
  }

  form(rows: readonly AccessRow[], chosen: Audience | undefined, right: Right): string {
    const option = (value: string, label: string, selected: boolean): string =>
      `<option value="${escapeHtml(value)}"${selected ? " selected" : ""}>${escapeHtml(label)}</option>`;
    const who = rows.map(({ audience }) => option(audience.id, this.#label(audience), audience === chosen));
    const rights = RIGHTS.map((each) => option(each, each, each === right));
    return `<form class="access" method="get"><label>${this.#say("who")} <select name="as">${who.join("")}</select></label> <label>${this.#say("right")} <select name="right">${rights.join("")}</select></label> <button class="button">${this.#say("explain")}</button></form>`;
  }

  verdict(audience: Audience, right: Right, { allowed, checks, sections }: Verdict): string {
    const headline = this.#say(allowed ? "allowed" : "denied", { who: this.#label(audience), right });
    const parts = checks.map((check) => {
      const heading =
        check.right === right ? "" : `<h3>${this.#say(check.allowed ? "read_held" : "read_lacking")}</h3>`;
      return heading + check.reasons.map((reason) => this.#reason(reason)).join("");
    });
    const list = sections.map((section) => this.#section(section)).join("");
    const ofSections = list && `<h3>${this.#say("sections")}</h3><ol>${list}</ol>`;
    return `<section class="verdict ${allowed ? "yes" : "no"}"><h2>${headline}</h2>${parts.join("")}${ofSections}</section>`;
  }

  unknown(): string {
    return `<p role="alert">${this.#say("unknown")}</p>`;
  }

  #reason({ allowed, rule, leftOut, chain, passedOver, exceptions, overruled }: Reason): string {
    const entry = (key: AccessKey, items: readonly string[]): string =>
      items.length > 0
        ? `<dt>${this.#say(key)}</dt>${[...new Set(items)].map((item) => `<dd>${item}</dd>`).join("")}`
        : "";
    const decided = rule ? [cite(rule)] : [];
    const barred = exceptions.map(({ group, except }) =>
      this.#say("except", { group: this.#name(group), except: this.#name(except) }),
    );
    return `<dl>${[
      entry(leftOut ? "not_named_by" : allowed ? "allowed_by" : "denied_by", decided),
      entry("through", chain.length > 1 ? [escapeHtml(chain.map((who) => this.#name(who)).join(" → "))] : []),
      entry("left_out", barred),
      entry(
        "passed_over",
        passedOver.map(cite).filter((other) => !leftOut || !decided.includes(other)),
      ),
      entry("overrules", overruled.map(cite)),
    ].join("")}</dl>`;
  }

  #section({ shown, reasons: [reason] }: SectionVerdict): string {
    return `<li>${this.#say(shown ? "shown" : "hidden")} ${reason?.rule ? cite(reason.rule) : ""}</li>`;
  }

  #label({ kind, name, trusted }: Audience): string {
    if (kind === "login") throw new Error("the access page lists no provider's logins");
    const who = this.site.say(kind === "signed-in" ? "access_a_signed_in" : `access_a_${kind}`, { name });
    return trusted ? this.site.say("access_trusted", { who }) : who;
  }

  #name(principal: Principal): string {
    return this.hiddenGroups.has(principal) ? this.site.say("access_hidden_group") : spell(principal);
  }

  #say(key: AccessKey, values?: Readonly<Record<string, string>>): string {
    return escapeHtml(this.site.say(`access_${key}`, values));
  }
}

function cite(rule: Cited): string {
  const place = placeOf(rule);
  return `<code>${escapeHtml(rule.text)}</code>${place ? ` <span class="muted">${escapeHtml(place)}</span>` : ""}`;
}
