// Any title will do for a page. Its file's name is derived from it.

import { baseName, foldersAbove, foldPath, type PageName, withoutPageExtension } from "../base/paths.js";
import { BAD_CHARACTERS, BAD_STEP, MAX_STEP_BYTES } from "../changes/pages/page-names.js";
import type { Page } from "../model/page.js";
import { textsUnder } from "../model/properties.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import { pageNameFrom } from "./names.js";

export type TitledName = {
  readonly name: PageName;
  /** Undefined if the name says it, so that the page need not. */
  readonly title: string | undefined;
};

/** A slash with a space on both sides is a part of the title, as in "Pros / cons". */
const FOLDER_SLASH = /(?<! )\/|\/(?! )/;
/** Leaves room for the number that tells two names apart. */
const MAX_NAME_BYTES = MAX_STEP_BYTES - 8;

/** Reads `Folder/Title`. With `isSlashInTitle`, only folders that exist are taken for folders. */
export function titledNameFrom(context: EditContext, typed: string, isSlashInTitle = false): TitledName {
  const steps = withoutPageExtension(typed).replace(/^\/+/, "").split(FOLDER_SLASH);
  const depth = isSlashInTitle ? knownDepthOf(context, steps) : steps.length - 1;
  const title = steps.slice(depth).join("/").trim();
  if (title === "") throw new HttpError(422, context.say("no_title"));
  // Text such as `..` is left for `pageNameFrom` to refuse.
  const folders = steps.slice(0, depth).map((step) => (/^\s*(\.|$)/.test(step) ? step : fileNameFor(step)));
  const fileName = fileNameFor(title);
  const nameWith = (suffix: string): PageName => pageNameFrom(context, [...folders, fileName + suffix].join("/"));
  if (fileName === title) {
    // In a GitHub wiki a name's hyphens are shown as spaces.
    const losesHyphens = context.wiki.settings.links === "github" && title.includes("-") && title.includes(" ");
    return { name: nameWith(""), title: losesHyphens ? title : undefined };
  }
  // "C# tips" and "C tips" are two pages. Only one that this person may read gives way, or the number would reveal it.
  let name = nameWith("");
  for (let number = 2; (context.readable(name)?.title ?? title) !== title; number++) name = nameWith(` ${number}`);
  return { name, title };
}

/** Whether a page states a title of which its name is only the nearest spelling. */
export function isTitleOfName({ name, title, own }: Page): boolean {
  return textsUnder({ own }, "title").length > 0 && foldPath(fileNameFor(title)) === foldPath(baseName(name));
}

/** Whether a slash in what was typed would start a folder that, for this person, is not there yet. */
export function makesFolder(context: EditContext, typed: string): boolean {
  const steps = typed.replace(/^\/+/, "").split(FOLDER_SLASH);
  return steps.length > 1 && knownDepthOf(context, steps) < steps.length - 1;
}

/** The folders that hold a page which this person may read, and those pages, folded. */
export function knownFolders(context: EditContext): Set<string> {
  const names = context.wiki.pages.filter(({ name }) => context.can(name, "read")).map(({ name }) => foldPath(name));
  return new Set(names.flatMap((name) => [name, ...foldersAbove(name)]));
}

function knownDepthOf(context: EditContext, steps: readonly string[]): number {
  const known = knownFolders(context);
  const folderAt = (depth: number): string => foldPath(steps.slice(0, depth).map(fileNameFor).join("/"));
  return Math.max(
    0,
    steps.findLastIndex((_, depth) => known.has(folderAt(depth))),
  );
}

/** The title itself, if a file can have that name on every system. */
function fileNameFor(title: string): string {
  const trimmed = title.trim();
  const bytes = new Uint8Array(MAX_NAME_BYTES);
  const isTooLong = new TextEncoder().encode(trimmed).length > MAX_STEP_BYTES;
  const fitting = isTooLong ? trimmed.slice(0, new TextEncoder().encodeInto(trimmed, bytes).read) : trimmed;
  const spaced = fitting.replace(BAD_CHARACTERS, " ").replaceAll("/", " ");
  if (spaced === trimmed && !BAD_STEP.test(trimmed)) return trimmed;
  const name = spaced.replace(/ +/g, " ").replace(/^[. _]+|[. ]+$/g, "") || "Page";
  return BAD_STEP.test(name) ? `${name.replaceAll(".", " ")} page` : name;
}
