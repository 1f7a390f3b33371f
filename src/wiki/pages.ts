import { quote, Report, startOf } from "../base/diagnostic.js";
import { baseName, folderOf, foldPath, pageNameOf, withoutPageExtension } from "../base/paths.js";
import { defaultTitle } from "../base/url.js";
import { isGeneratedFile, isUnderOwnPrefix } from "../format/routes.js";
import { flagOf, reportRepeat, truthOf } from "../model/fields.js";
import { type PageText, splitFrontMatter } from "../model/front-matter.js";
import { LIMITS } from "../model/limits.js";
import { DRAFT_FLAGS, type Page } from "../model/page.js";
import type { Settings } from "../model/settings.js";
import type { Source } from "../model/source.js";
import { readText } from "../model/text.js";
import { type Field, foldKey } from "../model/yaml.js";

/** Pages that were read without a fault, for a process that reads one wiki again and again. */
export type KnownPages = Map<string, { readonly bytes: Uint8Array; readonly under: string; readonly page: Page }>;

export function readPages(
  source: Source,
  files: readonly string[],
  settings: Settings,
  report: Report,
  known?: KnownPages,
): Page[] {
  const under = JSON.stringify([settings.links, [...settings.ownKeys]]);
  const earlier = new Map(known);
  known?.clear();
  const claimed = new Map<string, string>();
  return files.flatMap((file) => {
    const name = pageNameOf(file);
    const rival = claimed.get(foldPath(name));
    if (rival === undefined) claimed.set(foldPath(name), file);
    else reportUrlClash(file, rival, report);
    checkServable(file, name, report);
    if (isOwnAddress(name)) {
      report.error(startOf(file), "reserved-name", `Gatefold answers /${name} itself`, "rename the page");
    }

    if (!known) return readPage(source, name, file, settings, report);
    const bytes = bytesOf(source, file);
    const last = earlier.get(file);
    const isSame = bytes && last?.under === under && Buffer.compare(bytes, last.bytes) === 0;
    const faults = new Report();
    // From the very bytes that were compared, since the file may be changing.
    const pages = isSame
      ? [last.page]
      : readPage(bytes ? { ...source, read: () => bytes } : source, name, file, settings, faults);
    const { diagnostics } = faults;
    for (const fault of diagnostics) report.add(fault);
    if (bytes && pages[0] && diagnostics.length === 0)
      known.set(file, { bytes: isSame ? last.bytes : bytes, under, page: pages[0] });
    return pages;
  });
}

/** Null if the file is too large or cannot be read, which `readPage` reports. */
function bytesOf(source: Source, file: string): Uint8Array | null {
  try {
    return source.size(file) <= LIMITS.pageBytes ? source.read(file) : null;
  } catch {
    return null;
  }
}

function readPage(source: Source, name: string, file: string, settings: Settings, report: Report): Page[] {
  const text = readText(source, file, LIMITS.pageBytes, report);
  if (text === null) return [];
  // A parent page is never left out, since its folder would lose its rules.
  const mayBeTemplate = /(^|\/)[^/]*templates?\//i.test(file) && /\{\{|<%/.test(text) && !isParent(source, file);
  const split = mayBeTemplate ? splitTemplate(text, file, settings, report) : splitFrontMatter(text, file, report);
  return split ? [describePage(name, file, split, settings, report)] : [];
}

export function reportUrlClash(file: string, rival: string, report: Report): void {
  const fix = "rename one of them; URLs ignore letter case, Unicode form and space against hyphen";
  report.error(startOf(file), "url-clash", `this and ${quote(rival)} claim one URL`, fix);
}

/** Whether the worker makes what lies at this path, so that no page or file can be served there. */
export function isOwnAddress(path: string): boolean {
  return isGeneratedFile(foldPath(path));
}

export function checkServable(file: string, name: string, report: Report): void {
  if (isUnderOwnPrefix(foldPath(name))) {
    report.error(startOf(file), "reserved-name", "URLs under /-/ are Gatefold's own", "rename it");
  } else if (/[\\\p{Cc}]/u.test(name)) {
    report.error(startOf(file), "bad-name", "the name holds a backslash or a control character", "rename it");
  }
}

/** Obsidian's templates hold `{{date}}` where YAML does not allow it. */
function splitTemplate(text: string, file: string, { publish }: Settings, report: Report): PageText | null {
  const split = splitFrontMatter(text, file, new Report());
  // Where most notes are not published, that is no news.
  if (!split && publish === "all") {
    const cause = "this template is not published, because its front matter is not YAML";
    report.warn(startOf(file), "template", cause, "list its folder under `ignore` in gatefold.yml");
  }
  return split;
}

function isParent(source: Source, file: string): boolean {
  const own = foldPath(withoutPageExtension(baseName(file)));
  return source.list(folderOf(file)).some(({ name, kind }) => kind === "folder" && foldPath(name) === own);
}

function describePage(name: string, file: string, text: PageText, settings: Settings, report: Report): Page {
  const access = new Map<string, Field>();
  const own: Field[] = [];
  for (const field of text.fields) {
    const key = foldKey(field.key);
    const isAccess = key === "acl" || key === "owner" || (DRAFT_FLAGS.has(key) && !isPublicationDate(key, field));
    const earlier = access.get(key);
    if (!isAccess || settings.ownKeys.has(key)) own.push(field);
    else if (earlier) reportRepeat(field, earlier.at, report);
    else access.set(key, field);
  }
  const drafts = [...DRAFT_FLAGS].filter(([key, hides]) => flagOf(access.get(key), report) === hides);
  const title = own.find(({ key }) => foldKey(key) === "title")?.value;
  const base = foldPath(baseName(name));
  return {
    name,
    file,
    title: (title?.kind === "text" && title.text.trim()) || defaultTitle(baseName(name), settings.links),
    role: base === "_sidebar" ? "sidebar" : base === "_footer" ? "footer" : "page",
    acl: access.get("acl"),
    owner: access.get("owner"),
    draft: drafts[0] && access.get(drafts[0][0]),
    own,
    body: text.body,
    bodyLine: text.bodyLine,
  };
}

function isPublicationDate(key: string, { value }: Field): boolean {
  if (key !== "published" || truthOf(value) !== undefined) return false;
  return value.kind === "empty" || (value.kind === "text" && /^\s*$|\d\d/.test(value.text));
}
