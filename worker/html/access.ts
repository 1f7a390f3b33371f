// The parts of the access page.

import type { Audience } from "../../src/acl/audiences.js";
import { type Cited, placeOf, type Reason } from "../../src/acl/explain.js";
import { RIGHTS, type Right } from "../../src/acl/rights.js";
import type { SectionVerdict } from "../../src/acl/verdict.js";
import { type Fill, flag, Html, html } from "../../src/base/html.js";
import { formatMoment } from "../../src/base/time.js";
import type { Say, StringKey } from "../../src/format/strings.js";
import type { AccessRow, PageAccess } from "../visible/access.js";

/** Users whose rights are just those of anyone who is signed in have no row, but can be asked about. */
export function accessTableHtml(say: Say, { rows, datesOf }: PageAccess): Html {
  const usualRights = (trusted: boolean): string | undefined =>
    rows.find(({ audience }) => audience.kind === "signed-in" && audience.trusted === trusted)?.rights.join();
  const [usual, usualIfTrusted] = [usualRights(false), usualRights(true)];
  const hasRow = ({ audience: { kind, trusted }, rights }: AccessRow): boolean =>
    kind !== "user" || rights.join() !== (trusted ? usualIfTrusted : usual);
  const rowHtml = ({ audience, rights, link }: AccessRow): Html => {
    const cells = RIGHTS.map((right) => {
      const query = `?${new URLSearchParams({ as: audience.id, right })}`;
      const answer = rights.includes(right) ? "yes" : "no";
      return html`<td class="${answer}"><a href="${query}">${say(`access_${answer}`)}</a></td>`;
    });
    const until = link && say("access_until", { date: formatMoment(link.expires) });
    const about = [link?.note, link?.by && say("access_link_by", { name: link.by }), until].filter(Boolean).join(", ");
    // A link's end is said already.
    const dates = (audience.kind === "share" ? [] : datesOf(audience)).map((dated) =>
      dated.rights.join() === rights.join() ? dated.when : `${dated.rights.join(", ")} ${dated.when}`,
    );
    const notes = [about, ...dates].filter(Boolean).join("; ");
    return html`<tr><th scope="row">${labelOf(say, audience)}${notes && html` <span class="muted">${notes}</span>`}</th>${cells}</tr>`;
  };
  return html`<h2>${say("access_table")}</h2>
    <p>${say("access_table_hint")}</p>
    ${rows.some(({ audience }) => audience.kind === "claim") && html`<p>${say("access_claims_hint")}</p>`}
    <table class="access" tabindex="0">
      <thead><tr>${[say("access_who"), ...RIGHTS].map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
      <tbody>${rows.filter(hasRow).map(rowHtml)}</tbody>
    </table>`;
}

export function accessFormHtml(say: Say, rows: readonly AccessRow[], chosen: Audience | undefined, right: Right): Html {
  const option = (value: string, label: string, isSelected: boolean): Html =>
    html`<option value="${value}"${flag("selected", isSelected)}>${label}</option>`;
  const audiences = rows.map(({ audience }) => option(audience.id, labelOf(say, audience), audience === chosen));
  const rights = RIGHTS.map((each) => option(each, each, each === right));
  const who = html`<label>${say("access_who")} <select name="as">${audiences}</select></label>`;
  const what = html`<label>${say("access_right")} <select name="right">${rights}</select></label>`;
  return html`<form class="access" method="get">
    ${who} ${what} <button class="button">${say("access_explain")}</button>
  </form>`;
}

export function verdictHtml(say: Say, access: PageAccess, audience: Audience, right: Right): Html {
  const { allowed, checks, sections } = access.explain(audience, right);
  const claims = access.unlessClaims(audience, right).join(", ");
  const reasons = checks.map((check) => [
    check.right !== right && html`<h3>${say(check.allowed ? "access_read_held" : "access_read_lacking")}</h3>`,
    check.reasons.map((reason) => reasonHtml(say, access, reason)),
  ]);
  const sectionHtml = ({ shown, reasons: [reason] }: SectionVerdict): Html =>
    html`<li>${say(shown ? "access_shown" : "access_hidden")} ${reason?.rule && ruleHtml(reason.rule)}</li>`;
  return html`<section class="verdict ${allowed ? "yes" : "no"}">
    <h2>${say(allowed ? "access_allowed" : "access_denied", { who: labelOf(say, audience), right })}</h2>
    ${claims && html`<p>${say(allowed ? "access_denied_with_claim" : "access_allowed_with_claim", { claims })}</p>`}
    ${reasons}
    ${sections.length > 0 && html`<h3>${say("access_sections")}</h3><ol>${sections.map(sectionHtml)}</ol>`}
  </section>`;
}

function reasonHtml(say: Say, { nameOf }: PageAccess, reason: Reason): Html {
  const { allowed, rule, leftOut, chain, passedOver, exceptions, overruled } = reason;
  const entry = (term: StringKey, items: readonly Html[]): Fill => {
    const distinct = [...new Set(items.map(({ text }) => text))];
    return (
      distinct.length > 0 && html`<dt>${say(term)}</dt>${distinct.map((text) => html`<dd>${new Html(text)}</dd>`)}`
    );
  };
  const deciding = rule ? [ruleHtml(rule)] : [];
  const excepted = exceptions.map(
    ({ group, except }) => html`${say("access_except", { group: nameOf(group), except: nameOf(except) })}`,
  );
  const skipped = passedOver.map(ruleHtml).filter(({ text }) => !leftOut || text !== deciding[0]?.text);
  return html`<dl>
    ${entry(leftOut ? "access_not_named_by" : allowed ? "access_allowed_by" : "access_denied_by", deciding)}
    ${chain.length > 1 && entry("access_through", [html`${chain.map(nameOf).join(" → ")}`])}
    ${entry("access_left_out", excepted)}
    ${entry("access_passed_over", skipped)}
    ${entry("access_overrules", overruled.map(ruleHtml))}
  </dl>`;
}

function ruleHtml(rule: Cited): Html {
  const place = placeOf(rule);
  return html`<code>${rule.text}</code>${place && html` <span class="muted">${place}</span>`}`;
}

function labelOf(say: Say, { kind, name, trusted }: Audience): string {
  if (kind === "login") throw new Error("the access page lists no provider's logins");
  const who = say(kind === "signed-in" ? "access_a_signed_in" : `access_a_${kind}`, { name });
  return trusted ? say("access_trusted", { who }) : who;
}
