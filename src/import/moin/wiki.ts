import { basename } from "node:path";
import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { foldersAbove } from "../../base/paths.js";
import { matchGroupNames } from "../../dialects/moin/groups.js";
import { SETTINGS_FILE } from "../../model/file-roles.js";
import { findConfig } from "../config-file.js";
import type { ImportNote, OldWiki, ReadOptions } from "../model.js";
import { SourceEntry } from "../source-folder.js";
import { anchorsOfHeading } from "./anchors.js";
import { ACCESS_SETTINGS, type MoinConfig, readMoinConfig } from "./config.js";
import { aclOf, splitHeader } from "./header.js";
import { categoryMarksOf, frontPageOf } from "./languages.js";
import { convertPage } from "./page.js";
import { type MoinPage, PageStore, readUsers } from "./store.js";

const CONFIG_PLACES = ["", "config/", "../", "../config/"].map((folder) => `${folder}wikiconfig.py`);
const BUILT_IN_GROUPS = ["All", "Known", "Trusted"];
/** For a wiki whose intermap.txt was not copied with it. */
const DEFAULT_INTERWIKI = [
  ["MoinMoin", "https://moinmo.in/"],
  ["WikiPedia", "https://en.wikipedia.org/wiki/"],
  ["MeatBall", "http://www.usemod.com/cgi-bin/mb.pl?"],
  ["Wiki", "http://c2.com/cgi/wiki?"],
  ["RFC", "https://www.rfc-editor.org/rfc/rfc"],
] as const;

export function readMoin(source: string, { config: named, oldUrls, notes, progress }: ReadOptions): OldWiki {
  const top = SourceEntry.open(source);
  const folder = top.engineFolder("pages");
  if (!folder) {
    const hint = top.child("data")?.child("pages") ? "name its data/ folder" : "name MoinMoin's data folder";
    throw new CommandError(`${quote(source)} holds no pages/ folder`, hint);
  }
  const file = findConfig(named, source, CONFIG_PLACES);
  if (file)
    notes.push({
      topic: "access",
      file: SETTINGS_FILE,
      text: `The site's ACLs were read from ${basename(file.path)}.`,
    });
  const config = readMoinConfig(file, notes);
  const setting = (key: string): string | undefined => {
    const value = config.values.get(key);
    return typeof value === "string" ? value : undefined;
  };
  const version = Number(/data_format_revision: *(\d+)/.exec(top.child("meta")?.text() ?? "")?.[1] ?? NaN);
  const rules = siteRules(config, version);

  if (rules.acl_rights_default === undefined) {
    const text = "acl_rights_default is not set, so that of MoinMoin 1.9.11 holds: all may read, and few may write.";
    notes.push({ topic: "access", file: SETTINGS_FILE, text });
  }

  const users = readUsers(top.engineFolder("user"), notes);
  const stored = readPages(folder, new PageStore(top.child("edit-log"), users, notes), notes, progress);
  const mayInherit = rules.acl_hierarchic === true || config.computed.size > 0;
  const pages = mayInherit ? withDeletedParents(stored, notes) : stored;
  const byName = new Map(pages.map((page) => [page.name, page]));
  const userNames = new Set(Array.from(users.values(), ({ name }) => name.normalize("NFC")));
  const groups = groupNames(rules, [...byName.keys(), ...userNames], notes);
  const isPrincipal = (name: string): boolean =>
    userNames.has(name) || groups.has(name) || BUILT_IN_GROUPS.includes(name);

  const map = top.child("intermap.txt")?.text() ?? "";
  const listed = Array.from(map.matchAll(/^(\w+)[ \t]+(\S+)/gm), ([, name = "", url = ""]) => [name, url] as const);
  const site = { interwiki: new Map([...DEFAULT_INTERWIKI, ...listed]), hasOldSyntax: version < 1060000 };
  const language = setting("language_default")?.toLowerCase().replace("_", "-") ?? "en";
  const category = categoryMarksOf(setting("page_category_regex"));
  return {
    dialect: "moin",
    pages,
    users: [...users.values()],
    settings: {
      title: setting("sitename") || "Wiki",
      language: /^[a-z]{2,3}(-[a-z]{2})?$/.test(language) && language !== "en" ? language : undefined,
      old_urls: oldUrls.length > 0 ? oldUrls : undefined,
      moin: rules,
    },
    ruleFiles: {},
    frontPage: frontPageOf(setting("page_front_page"), language, (name) => byName.get(name)?.live === true),
    isGroupPage: (name) => groups.has(name),
    isReserved: (name) => groups.has(name) || [...BUILT_IN_GROUPS, "Default"].includes(name),
    anchorsOfHeading,
    convert(page, markup, links, damaged) {
      const settings = {
        defaultFormat: setting("default_markup") ?? "wiki",
        isGroup: groups.has(page.name),
        category,
        isPrincipal,
      };
      const own = required(byName.get(page.name), "a stored page");
      const conversion = convertPage(own, markup, { ...site, links }, settings);
      if (damaged) conversion.frontMatter.acl ??= "All:";
      return conversion;
    },
  };
}

function readPages(
  folder: SourceEntry,
  store: PageStore,
  notes: ImportNote[],
  progress: ReadOptions["progress"],
): MoinPage[] {
  const entries = folder.list().filter(({ name }) => !name.startsWith("."));
  const pages = new Map<string, MoinPage>();
  for (const [index, entry] of entries.entries()) {
    const page = store.read(entry);
    if (page && !pages.has(page.name)) pages.set(page.name, page);
    else if (page) {
      const name = `${page.name} (${index})`;
      pages.set(name, { ...page, name, damage: "another folder holds a page of the same name" });
      notes.push({
        topic: "closed",
        file: entry.relativePath,
        text: "Two folders hold this page, and either may have its ACL.",
      });
    }
    progress(index + 1, entries.length);
  }
  return [...pages.values()];
}

/** An ACL that is not known admits nobody, in case the wiki is opened before it is filled in. */
function siteRules({ values, computed }: MoinConfig, version: number): Record<string, unknown> {
  const rules: Record<string, unknown> = {};
  for (const key of Object.keys(ACCESS_SETTINGS)) {
    if (!computed.has(key)) rules[key] = values.get(key);
    else if (/before|default/.test(key)) rules[key] = "All:";
  }
  // Before 1.7 the pattern was searched for, and did not have to match the whole name.
  const pattern = rules.page_group_regex;
  if (typeof pattern === "string" && (version < 1070000 || (Number.isNaN(version) && /^\^|\$$/.test(pattern))))
    rules.page_group_regex = `.*(?:${pattern}).*`;
  return rules;
}

function groupNames(rules: Record<string, unknown>, names: readonly string[], notes: ImportNote[]): Set<string> {
  const text = rules.page_group_regex;
  const at = { file: SETTINGS_FILE, line: 1 };
  const field = typeof text === "string" ? { key: "", at, value: { kind: "text", text, at } as const } : undefined;
  const report = new Report();
  const groups = matchGroupNames(field, names, report);
  for (const { cause } of report.diagnostics)
    notes.push({ topic: "closed", file: at.file, text: `page_group_regex: ${cause}.` });
  if (!report.failed) return groups;
  rules.page_group_regex = undefined;
  return matchGroupNames(undefined, names, report);
}

/** In the engine, the last ACL of a deleted page goes on guarding the pages below it. */
function withDeletedParents(pages: readonly MoinPage[], notes: ImportNote[]): MoinPage[] {
  const parents = new Set(pages.filter(({ live }) => live).flatMap(({ name }) => foldersAbove(name)));
  return pages.map((page) => {
    const acl = !page.live && parents.has(page.name) && aclOf(splitHeader(page.lastText() ?? "").instructions);
    if (!acl) return page;
    const reason = "This page was deleted. It is kept, without its text, because its ACL guards the pages below it.";
    notes.push({ topic: "access", file: `${page.name}.md`, text: reason });
    const text = `#acl ${acl}\n${reason}\n`;
    const versions = () =>
      page.versions().map((each, index, all) => (index < all.length - 1 ? each : { ...each, read: () => text }));
    return { ...page, live: true, text: () => text, versions };
  });
}
