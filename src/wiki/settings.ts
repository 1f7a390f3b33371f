import { quote, type Report } from "../base/diagnostic.js";
import { GENERATOR_NAMES } from "../base/generator-names.js";
import { type FilePath, filePath, normalisePath, TOP } from "../base/paths.js";
import { choiceOf, fileField, flagOf, keysOf, listOf, namesOf, recordOf, textOf } from "../model/fields.js";
import { SETTINGS_FILE_PATTERN } from "../model/file-roles.js";
import { compileGlob } from "../model/glob.js";
import { SETTING_KEYS, type Settings, type SiteAddress } from "../model/settings.js";
import { parseSiteAddress } from "../model/site-address.js";
import type { Source } from "../model/source.js";
import { timeZoneOf } from "../model/time-fields.js";
import { type Field, foldKey, readYaml } from "../model/yaml.js";
import { readAppearance } from "./appearance.js";
import { hasVaultFolder } from "./cloned-wiki.js";
import { readDialect } from "./dialect.js";
import { readEditing } from "./editing.js";
import { readMail } from "./mail.js";
import { readMounts } from "./mounts/settings.js";

export function readSettings(source: Source, report: Report): Settings {
  const top = source.list(TOP);
  const entry = top.find(({ name }) => SETTINGS_FILE_PATTERN.test(name));
  // The scan reports a symlink that leaves the wiki; it must not be read first.
  const leavesWiki = entry?.kind === "symlink" && source.follow(filePath(entry.name)) === null;
  const file = entry && !leavesWiki ? filePath(entry.name) : undefined;
  const root = file === undefined ? undefined : fileField(readYaml(source, file, report), file, report);
  const fields = recordOf(root, SETTING_KEYS, "setting", report);
  if (root && keysOf(root).length === 0 && !report.failed) {
    const cause = "this file holds no settings, so whoever signs in reads each page that has no rule of its own";
    report.warn(
      root.at,
      "empty-settings",
      cause,
      "bring its text back, or write `acl: {read: signed-in}` if that is meant",
    );
  }

  const generator = choiceOf(fields.written_for, GENERATOR_NAMES, report) ?? null;
  const title = textOf(fields.title, report) ?? "Wiki";
  return {
    title,
    ...readUrl(fields.url, report),
    timezone: timeZoneOf(fields.timezone, report),
    ...readAppearance(fields, generator !== null, report),
    publish: choiceOf(fields.publish, ["all", "chosen"], report) ?? "all",
    mounts: readMounts(fields.mounts, report),
    refuse: choiceOf(fields.refuse, ["hide", "explain"], report) ?? "hide",
    links: choiceOf(fields.links, ["github", "obsidian"], report) ?? (hasVaultFolder(source) ? "obsidian" : "github"),
    generator,
    markup: {},
    siteFolder: readSiteFolder(fields, report),
    dialect: readDialect(fields, report),
    lenient: flagOf(fields.lenient, report) ?? false,
    editing: readEditing(fields.editing, report),
    mail: readMail(fields, title, report),
    mcp: flagOf(fields.mcp, report) ?? false,
    ignore: listOf(fields.ignore, report).flatMap((word) => compileGlob(word, report) ?? []),
    ownKeys: readOwnKeys(fields.own_keys, report),
    strict: readStrict(fields.strict, report),
    fields,
  };
}

function readSiteFolder(fields: Settings["fields"], report: Report): FilePath | null {
  const { written_for, site, dialect, mounts } = fields;
  if (site && !written_for) {
    const fix = "name the site's tool, as in `written_for: mkdocs`; or keep gatefold.yml beside the pages";
    report.error(site.at, "bad-site", '"site" has no effect without "written_for"', fix);
  }
  const engine = dialect?.value.kind === "text" && foldKey(dialect.value.text) !== "native" ? dialect : undefined;
  for (const { key, at } of written_for ? [engine ?? [], mounts ?? []].flat() : []) {
    report.error(at, "bad-site", `${quote(key)} cannot be used with "written_for"`, "remove one of the two");
  }
  const typed = textOf(site, report)?.trim().replaceAll("\\", "/");
  if (!site || typed === undefined) return TOP;
  const folder = /^(\/.|[a-z]:)/i.test(typed) ? null : normalisePath(filePath(typed));
  if (folder === null) {
    const fix = "write its path from the folder of gatefold.yml, which must be above it";
    report.error(site.at, "bad-site", `${quote(typed)} is not inside this folder`, fix);
  }
  return folder;
}

function readUrl(field: Field | undefined, report: Report): SiteAddress {
  const text = textOf(field, report);
  if (!field || text === undefined) return { origin: null, basePath: "" };
  const address = parseSiteAddress(text);
  if (address) return address;
  const cause = `${quote(text)} is not a plain http or https address`;
  report.error(field.at, "bad-url", cause, "write it like `url: https://example.com/wiki`, with no query or password");
  return { origin: null, basePath: "" };
}

function readOwnKeys(field: Field | undefined, report: Report): Set<string> {
  const keys = new Set(namesOf(field, report).map(({ text }) => foldKey(text)));
  if (field && keys.delete("acl")) {
    report.error(field.at, "unknown-value", '"acl" cannot be one of the author\'s own keys', "remove it from the list");
  }
  return keys;
}

function readStrict(field: Field | undefined, report: Report): Settings["strict"] {
  const isMap = field?.value.kind === "map";
  if (!isMap && !flagOf(field, report)) return null;
  const lists = isMap ? recordOf(field, ["keys", "blocks"], "key", report) : {};
  const namesIn = (list: Field | undefined): Set<string> =>
    new Set((list?.value.kind === "list" ? listOf : namesOf)(list, report).map(({ text }) => foldKey(text)));
  return { keys: namesIn(lists.keys), blocks: namesIn(lists.blocks) };
}
