// The label beside a title that says whom the page is for. Each part is guarded for those who may be told it.

import { allOf, anyOf, anyoneOf, type Guard, not } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import { whileOpen } from "../acl/timed.js";
import { partsOf } from "../acl/user-directory.js";
import { lazy, memoize } from "../base/collections.js";
import { dateWriter } from "../base/date-writer.js";
import { TOP } from "../base/paths.js";
import { BEGINNING, END, isAlways, type TimeWindow } from "../base/time-window.js";
import { type Badge, badgeHtml } from "../base/wording.js";
import type { Say } from "../format/strings.js";
import { type Page, unwrittenPageIn } from "../model/page.js";
import { anyAdmin } from "../model/rules.js";
import { pagesOfGroups } from "../wiki/group-pages.js";
import type { WikiModel } from "../wiki/wiki.js";
import { type Audience, audiencesUnder } from "./audience.js";
import { onlyFor, type Segment } from "./segments.js";

export function audienceLabels(wiki: WikiModel, say: Say): (page: Page) => readonly Segment[] {
  const { rules, settings } = wiki;
  const groupPages = pagesOfGroups(wiki);
  // Where each page must name its ACL, the site has no rule of its own.
  const hasSiteRule = !settings.dialect.form.namedAcls?.isRequired;
  const audienceOf = audiencesUnder(
    hasSiteRule ? rules.guard(unwrittenPageIn(TOP), "read") : anyoneOf(["signed-in"]),
    [...rules.admins, ...rules.directory.engineAdmins],
    rules.directory.groups.filter(({ name }) => !groupPages.has(name)),
  );
  const badge = (kind: Badge, text: string, hint?: string): Segment[] => [badgeHtml(kind, text, hint).text];
  const draft = badge("draft", say("draft"), say("draft_hint"));
  const format = lazy(() => dateWriter(settings.language, settings.timezone, { dateStyle: "long" }));
  const date = (moment: number): { date: string } => ({ date: format()(moment) });

  // A group that is defined on a page is named only to those who may read that page.
  const toldOf = memoize((group: Principal): Guard => {
    const page = groupPages.get(partsOf(group).name);
    return allOf([anyoneOf([group]), ...(page ? [rules.guard(page.name, "read")] : [])]);
  });
  const byRules = memoize(({ isPublic, isNarrower, groups }: Audience): Segment[] => {
    const items = groups.map(({ group, windows }) => ({
      name: partsOf(group).name,
      when: windows.some(isAlways) ? toldOf(group) : allOf([toldOf(group), whileOpen(windows)]),
    }));
    return [
      ...during(isPublic, badge("public", say("public"), say("public_hint"))),
      ...during(isNarrower, [{ slot: "audience_groups", items }]),
    ];
  });

  return (page) => {
    if (page.draft) return draft;
    const published = byRules(audienceOf(rules.guard(page.name, "read")));
    if (!page.schedule) return published;

    const { window } = page.schedule;
    const owner = rules.ownerOf(page);
    const insiders = anyOf([anyAdmin(rules), rules.guard(page.name, "admin"), anyoneOf(owner ? [owner] : [])]);
    const dated = (text: string, others: readonly Segment[]): Segment[] => [
      ...onlyFor(insiders, badge("scheduled", text)),
      ...onlyFor(not(insiders), others),
    ];
    const label = [...during([window], published)];
    if (window.from !== BEGINNING) {
      const before = { from: BEGINNING, until: window.from };
      label.push(...during([before], dated(say("published_from", date(window.from)), draft)));
    }
    if (window.until !== END) {
      const lastDay = date(window.until - 1);
      label.push(...during([window], dated(say("published_until", lastDay), [])));
      label.push(...during([{ from: window.until, until: END }], dated(say("published_ended", lastDay), draft)));
    }
    return label;
  };
}

function during(windows: readonly TimeWindow[], segments: readonly Segment[]): readonly Segment[] {
  if (windows.length === 0) return [];
  return windows.some(isAlways) ? segments : onlyFor(whileOpen(windows), segments);
}
