import { Report, startOf } from "../base/diagnostic.js";
import { baseName, type FilePath, folderOf, foldPath, pageNameOf, withoutPageExtension } from "../base/paths.js";
import { isGeneratedFile } from "../format/routes.js";
import { booleanOf, flagOf, reportRepeat } from "../model/fields.js";
import { isInTemplateFolder } from "../model/file-roles.js";
import { type PageText, splitFrontMatter } from "../model/front-matter.js";
import { LIMITS } from "../model/limits.js";
import { DRAFT_FLAGS, type Page } from "../model/page.js";
import { earlierEnd, isExpiryToCome, readSchedule, SCHEDULE_KEYS } from "../model/schedule.js";
import type { Settings } from "../model/settings.js";
import type { Source } from "../model/source.js";
import { readText } from "../model/text.js";
import { type Field, foldKey } from "../model/yaml.js";
import { type Addresses, claimAddress } from "./addresses.js";
import type { PageSettings } from "./page-settings.js";
import { titleOf } from "./titles.js";

/** `readPage`, or a cache in front of it. */
export type PageReader = (source: Source, file: FilePath, settings: Settings, report: Report) => Page | null;

export function readPages(
  source: Source,
  files: readonly FilePath[],
  settings: Settings,
  report: Report,
  read: PageReader = readPage,
): Page[] {
  const addresses: Addresses = new Map();
  return files.flatMap((file) => {
    const name = pageNameOf(file);
    claimAddress(addresses, file, name, report);
    if (isGeneratedFile(foldPath(name))) {
      report.error(startOf(file), "reserved-name", `Gatefold answers /${name} itself`, "rename the page");
    }
    return read(source, file, settings, report) ?? [];
  });
}

/** Null after an error, and for a template that is left out. */
export function readPage(source: Source, file: FilePath, settings: PageSettings, report: Report): Page | null {
  const text = readText(source, file, LIMITS.pageBytes, report);
  if (text === null) return null;
  // A parent page is never left out, since its folder would lose its rules.
  const mayBeTemplate = isInTemplateFolder(file) && /\{\{|<%/.test(text) && !isParent(source, file);
  const split = mayBeTemplate
    ? splitTemplate(text, file, settings, report)
    : splitFrontMatter(text, file, report, settings.generator);
  return split && describePage(file, split, settings, report);
}

/** Obsidian's templates hold `{{date}}` where YAML does not allow it. */
function splitTemplate(
  text: string,
  file: FilePath,
  { publish, generator }: PageSettings,
  report: Report,
): PageText | null {
  const split = splitFrontMatter(text, file, new Report(), generator);
  // Under `publish: chosen` most notes are left out, so this one needs no warning.
  if (!split && publish === "all") {
    const cause = "this template is not published, because its front matter is not YAML";
    report.warn(startOf(file), "template", cause, "list its folder under `ignore` in gatefold.yml");
  }
  return split;
}

function isParent(source: Source, file: FilePath): boolean {
  const own = foldPath(withoutPageExtension(baseName(file)));
  return source.list(folderOf(file)).some(({ name, kind }) => kind === "folder" && foldPath(name) === own);
}

function describePage(file: FilePath, text: PageText, settings: PageSettings, report: Report): Page {
  const name = pageNameOf(file);
  const access = new Map<string, Field>();
  const own: Field[] = [];
  for (const field of text.fields) {
    const key = foldKey(field.key);
    const isAccess =
      ["acl", "owner", ...SCHEDULE_KEYS].includes(key) || (DRAFT_FLAGS.has(key) && !isPublicationDate(key, field));
    const earlier = access.get(key);
    if (!isAccess || settings.ownKeys.has(key)) own.push(field);
    else if (earlier) reportRepeat(field, earlier.at, report);
    else access.set(key, field);
  }
  // Hugo's own adapter reads the key with the site's time zone and names for it.
  const expiry =
    settings.generator === "hugo" || settings.ownKeys.has("expirydate") ? undefined : own.find(isExpiryToCome);
  if (expiry) access.set("unpublish_at", earlierEnd(access.get("unpublish_at"), expiry, settings.timezone));
  const drafts = [...DRAFT_FLAGS].filter(([key, hides]) => flagOf(access.get(key), report) === hides);
  const base = foldPath(baseName(name));
  const page: Page = {
    name,
    file,
    title: "",
    role: base === "_sidebar" ? "sidebar" : base === "_footer" ? "footer" : "page",
    acl: access.get("acl"),
    owner: access.get("owner"),
    draft: drafts[0] && access.get(drafts[0][0]),
    schedule: readSchedule(access, settings.timezone, report),
    flags: [...DRAFT_FLAGS.keys()].flatMap((key) => access.get(key) ?? []),
    own,
    commentLines: text.commentLines,
    body: text.body,
    bodyLine: text.bodyLine,
  };
  return { ...page, title: titleOf(page, settings) };
}

/** `published` is a draft flag to some tools, and a date to others. */
function isPublicationDate(key: string, { value }: Field): boolean {
  if (key !== "published" || booleanOf(value) !== undefined) return false;
  return value.kind === "empty" || (value.kind === "text" && /^\s*$|\d\d/.test(value.text));
}
