// What a site's tool says of each page becomes the page's draft flag and schedule.

import { lazy } from "../../base/collections.js";
import { type Place, Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { BEGINNING, END } from "../../base/time-window.js";
import { timeZoneNamed } from "../../base/when.js";
import type { PageFacts, WrittenPage } from "../../model/generator.js";
import type { Page } from "../../model/page.js";
import { type PathMap, placeInWiki } from "../../model/path-map.js";
import { textsUnder } from "../../model/properties.js";
import { windowOf } from "../../model/time-fields.js";
import type { Field, Value } from "../../model/yaml.js";
import type { ExpansionOf } from "../expansion/expansions.js";
import type { PageSettings } from "../page-settings.js";
import { headingOf, isNoTitle, titleOf } from "../titles.js";
import type { WrittenSite } from "./written-site.js";

/**
 * A tool's date before this year has passed, so it needs no moment, of which a blog would have thousands. The clock
 * cannot decide that, since a build's bytes must not depend on it.
 */
const FIRST_YEAR_TO_COME = 2026;

/** The page as its adapter is shown it: with paths that start at the repository's top. */
export function writtenPageOf(page: Page, paths: PathMap, settings: PageSettings): WrittenPage {
  const fields = [...page.own, ...page.flags].map((field) => relocated(field, paths.inRepository));
  const heading = lazy(() => headingOf(page, settings));
  return {
    file: paths.inRepository(page.file),
    fields,
    get heading() {
      return heading();
    },
  };
}

/** Facts can depend on other files than the page's, so no cache of single pages may hold the result. */
export function withFacts(page: Page, { site, folders }: WrittenSite, settings: PageSettings, report: Report): Page {
  const own = new Report();
  const told = site.factsOf(writtenPageOf(page, folders, settings), own);
  for (const found of own.diagnostics) report.add(placeInWiki(found, folders));
  const [draft, publishAt, unpublishAt] = [told.draft, told.publishAt, told.unpublishAt].map(
    (field) => field && relocated(field, folders.inWiki),
  );
  const facts = { ...told, draft, publishAt, unpublishAt };
  const zone = (site.timezone && timeZoneNamed(site.timezone)) || settings.timezone;
  return {
    ...page,
    title: told.title && !isNoTitle(told.title) ? told.title : page.title,
    storedAs: folders.inRepository(page.file),
    byOwnKeys: { draft: page.draft, schedule: page.schedule },
    facts,
    ...draftAndSchedule(page, facts, zone, report),
  };
}

/** A page's heading may hold a value, or come from a file that it includes. That is known only once the rules are. */
export function withExpandedTitle(
  page: Page,
  { site, folders }: WrittenSite,
  settings: PageSettings,
  expansionOf: ExpansionOf,
): Page {
  if (textsUnder(page, "title").length > 0 || !expansionOf(page)) return page;
  const heading = headingOf(page, settings, expansionOf);
  if (heading === undefined || heading === page.title) return page;
  const { file, fields } = writtenPageOf(page, folders, settings);
  const told = site.factsOf({ file, fields, heading }, new Report()).title;
  const title = told && !isNoTitle(told) ? told : titleOf(page, settings, expansionOf);
  return title === page.title ? page : { ...page, title };
}

/** A page is published only while both its own keys and its tool's say so. */
function draftAndSchedule(
  { draft, schedule }: Page,
  facts: PageFacts,
  zone: string,
  report: Report,
): Pick<Page, "draft" | "schedule"> {
  const flag = draft ?? facts.draft ?? (hasPassed(facts.unpublishAt) ? facts.unpublishAt : undefined);
  const [from, until] = [facts.publishAt, facts.unpublishAt].map((field) => (hasPassed(field) ? undefined : field));
  if (!from && !until) return { draft: flag, schedule };

  const own = schedule?.window ?? { from: BEGINNING, until: END };
  const start = windowOf({ from }, zone, report).from;
  const end = windowOf({ until }, zone, report, "from").until;
  const both = {
    window: { from: Math.max(start, own.from), until: Math.min(end, own.until) },
    from: start > own.from ? from : schedule?.from,
    until: end < own.until ? until : schedule?.until,
  };
  return both.window.from < both.window.until
    ? { draft: flag, schedule: both }
    : { draft: flag ?? both.until, schedule };
}

/** By the year alone, so that an old date may be spelt in any way. */
function hasPassed(field: Field | undefined): boolean {
  const year = field?.value.kind === "text" ? /(?<![\d:.+])(?:19|2\d)\d\d(?!\d)/.exec(field.value.text) : null;
  return year !== null && Number(year[0]) < FIRST_YEAR_TO_COME;
}

function relocated(field: Field, pathOf: (file: FilePath) => FilePath): Field {
  const placeOf = ({ file, line }: Place): Place => ({ file: pathOf(file), line });
  const moved = (value: Value): Value => {
    const at = placeOf(value.at);
    if (value.kind === "list") return { ...value, at, items: value.items.map(moved) };
    if (value.kind === "map") return { ...value, at, fields: value.fields.map((each) => relocated(each, pathOf)) };
    return { ...value, at };
  };
  return { ...field, at: placeOf(field.at), value: moved(field.value) };
}
