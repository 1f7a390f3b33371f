// Finds a wiki's strays, and decides which are errors, which are warnings, and which its rules make harmless.

import { quote, type Report } from "../../base/diagnostic.js";
import { foldersAbove, foldPath } from "../../base/paths.js";
import type { SplitBody } from "../../markdown/read-body.js";
import type { Page } from "../../model/page.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { publishedPages } from "../published.js";
import type { WikiModel } from "../wiki.js";
import { straysInBody } from "./body.js";
import { straysInKeys } from "./keys.js";
import { straysAtOpenFolders } from "./open-folders.js";
import { hidingName, strayCopy } from "./page-names.js";
import { peopleOf } from "./people.js";
import { Places } from "./places.js";
import { Readers } from "./readers.js";
import { unreadRuleFiles } from "./rule-files.js";
import type { PageStray, Stray, StrayContext } from "./stray.js";
import { keysInText, swallowedKeys } from "./swallowed-keys.js";
import { strayVersion } from "./versions.js";

const SUGGEST_STRICT = "With `strict` in gatefold.yml, this would stop the build";

export function strayContextOf({
  settings,
  rules,
  writtenFor,
}: Pick<WikiModel, "settings" | "rules" | "writtenFor">): StrayContext {
  const { ownKeys, strict, dialect, generator } = settings;
  const toolKeys = new Set(writtenFor?.generator.keys.map(foldKey));
  return { ownKeys, strict, dialect, generator, people: peopleOf(rules), toolKeys };
}

/** All but those in pages' bodies, which are found as the bodies are read. */
export function straysOutsideBodies(wiki: WikiModel, context: StrayContext): PageStray[] {
  const { title } = wiki.settings.fields;
  const places = new Places(wiki);
  const ofPages = wiki.pages.flatMap((page) =>
    [
      straysInFrontMatter(page, context),
      strayCopy(page, places, wiki) ?? strayVersion(page, places, wiki) ?? [],
      hidingName(page, places) ?? [],
    ]
      .flat()
      .map((stray): PageStray => [page, stray]),
  );
  const ofSite = [...unreadRuleFiles(wiki, places, context.people), ...(title ? keysInText(title, context) : [])];
  const ofFolders = wiki.settings.dialect.ruleFiles.includes("acl") ? straysAtOpenFolders(wiki, places) : [];
  return [...ofPages, ...ofSite.map((stray): PageStray => [null, stray]), ...ofFolders];
}

/** Reports the strays of one page that is not saved yet. */
export function reportStraysOf(page: Page, body: SplitBody, wiki: WikiModel, report: Report): void {
  const context = strayContextOf(wiki);
  const found = [...straysInFrontMatter(page, context), ...straysInBody(page, body, context)];
  reportStrays({ ...wiki, strays: found.map((stray) => [page, stray]) }, report);
}

function straysInFrontMatter(page: Page, context: StrayContext): Stray[] {
  const { draft, publishAt, unpublishAt } = page.facts ?? {};
  const honoured = [draft, publishAt, unpublishAt].flatMap((field) => (field?.at.file === page.file ? field.key : []));
  const unread = page.own.filter(({ key }) => !honoured.includes(key));
  return [
    ...straysInKeys(unread, context),
    ...swallowedKeys(page, context),
    ...unread.filter((field) => field === page.schedule?.until).map(borrowedKey),
  ];
}

function borrowedKey({ key, at }: Field): Stray {
  const cause = `${quote(key)} is another tool's key, and is read as \`unpublish_at\``;
  const fix = "write that. If the key is your own, and hides nothing, add it to `own_keys` in gatefold.yml";
  return { kind: "doubt", at, code: "stray-key", cause, fix, name: { list: "keys", text: key } };
}

/** Those that could publish something: no rule does what they ask, and their page is part of the site. */
function liveStrays(wiki: WikiModel, readers: Readers): PageStray[] {
  const published = new Set(publishedPages(wiki).map(({ name }) => name));
  // The pages below a page are under its rules, whether or not it is published itself.
  const folders = new Set(
    published.size < wiki.pages.length ? [...published].flatMap((name) => foldersAbove(foldPath(name))) : [],
  );
  return wiki.strays.filter(([page, { kind, wish }]) => {
    if (!page || kind === "near-miss") return true;
    if (wiki.settings.publish === "chosen" && !published.has(page.name) && !folders.has(foldPath(page.name)))
      return false;
    return (kind !== "hint" || readers.isPublic(page)) && !(wish && readers.grants(page, wish));
  });
}

export function reportStrays(wiki: WikiModel, report: Report): void {
  if (wiki.strays.length === 0) return;
  const readers = new Readers(wiki.rules);
  const isError = ([page, { kind }]: PageStray): boolean => {
    if (kind === "hint" || kind === "advice") return false;
    if (wiki.settings.strict || kind === "near-miss" || kind === "restriction") return true;
    return kind === "label" && page !== null && readers.isPublic(page);
  };
  // Several checks may find the same line. The first error says the most.
  const placeOf = ({ file, line }: Stray["at"]): string => `${file}:${line}`;
  const taken = new Set(report.added.filter(({ severity }) => severity === "error").map(placeOf));
  const rank = (entry: PageStray): number => (!isError(entry) ? 2 : entry[1].kind === "unlisted" ? 1 : 0);
  // A line may have an error for each of its unlisted names, but then no warning.
  const unlisted = new Set<string>();
  for (const entry of liveStrays(wiki, readers).sort((a, b) => rank(a) - rank(b))) {
    const [, { kind, at, code, cause, fix }] = entry;
    if (taken.has(placeOf(at)) || (unlisted.has(placeOf(at)) && !isError(entry))) continue;
    (kind === "unlisted" ? unlisted : taken).add(placeOf(at));
    if (isError(entry)) report.error(at, code, cause, fix);
    else report.warn(at, code, cause, kind === "label" || kind === "doubt" ? `${fix}. ${SUGGEST_STRICT}` : fix);
  }
}
