import { baseName, folderOf, foldPath } from "../base/paths.js";
import { defaultTitle } from "../base/url.js";
import { TooComplex } from "../markdown/document.js";
import { sliceLines } from "../markdown/lines.js";
import type { Renderer } from "../markdown/render.js";
import type { Page } from "../model/page.js";
import { foldKey } from "../model/yaml.js";
import type { ExpansionOf } from "./expansion/expansions.js";
import type { PageSettings } from "./page-settings.js";
import { createRenderer } from "./renderer.js";
import { bodyOf } from "./sections.js";

/** Most headings are only words on the first line, and need no parser. */
const PLAIN_HEADING = /^\n*# ([\p{L}\p{N}]+(?:[,?]?[ '-][\p{L}\p{N}]+){0,30}\??)(?:\n|$)/u;
const MAY_BE_HEADING = /^ {0,3}(?:#(?!#)|=+\s*$)|<h1\b/i;

/** For these tools, text may stand before the heading that is the title. */
const TAKE_LATER_HEADING: readonly PageSettings["generator"][] = ["vitepress", "gitbook"];

let last: { readonly settings: PageSettings; readonly renderer: Renderer } | undefined;

/** Whether a first-level heading at the start of a page is its title, whatever it says. In Azure DevOps it is a chapter. */
export function startsWithTitle({ titles, generator }: PageSettings): boolean {
  return titles === "heading" && generator !== "azure-devops";
}

/** Whether a name or title says where a page lies, and nothing of what it is about. */
export function isNoTitle(text: string): boolean {
  return ["index", "_index", "readme"].includes(foldPath(text));
}

/** The key `title`, else the heading where that counts, else the name of the page's file or folder. */
export function titleOf(page: Page, settings: PageSettings, expansionOf?: ExpansionOf): string {
  const stated = page.own.find(({ key }) => foldKey(key) === "title")?.value;
  if (stated?.kind === "text" && stated.text.trim() !== "") return stated.text.trim();
  const isUnnamed = isNoTitle(baseName(page.name));
  const heading = isUnnamed || settings.titles === "heading" ? headingOf(page, settings, expansionOf) : undefined;
  if (heading !== undefined && !(isUnnamed && isNoTitle(heading))) return heading;
  return defaultTitle(baseName(isUnnamed ? folderOf(page.name) : page.name), settings.links) || "Home";
}

/** The words of the first-level heading that starts a page, outside any section or comment. */
export function headingOf(page: Page, settings: PageSettings, expansionOf?: ExpansionOf): string | undefined {
  const plain = PLAIN_HEADING.exec(page.body)?.[1];
  if (plain !== undefined) return plain;
  const { lines } = expansionOf?.(page)?.passage ?? bodyOf(page, settings).passage;
  const start = lines.text.findIndex((line) => MAY_BE_HEADING.test(line));
  if (start < 0) return undefined;
  const end = lines.text.findIndex((line, index) => index > start && line.trim() === "");
  const opening = sliceLines(lines, 0, end < 0 ? lines.text.length : end);
  // A link in the heading may be defined anywhere below it.
  const needed = opening.text.some((line) => line.includes("[")) ? lines : opening;
  try {
    const wanted = { title: { text: "", isAnyAtStart: true } };
    const { title, headings } = rendererFor(settings).render({ lines: needed, sections: [] }, wanted);
    const later = TAKE_LATER_HEADING.includes(settings.generator)
      ? headings.find(({ level }) => level === 1)
      : undefined;
    const text = (title ?? later)?.text || undefined;
    // A value that only the page's own tool could fill in.
    return text?.includes("{{") && settings.generator ? undefined : text;
  } catch (error) {
    // It is reported when the page is rendered.
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
}

function rendererFor(settings: PageSettings): Renderer {
  if (last?.settings !== settings) last = { settings, renderer: createRenderer(settings) };
  return last.renderer;
}
