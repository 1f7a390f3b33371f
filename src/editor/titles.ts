// Any title will do for a page. Its file's name is derived from it.

import { baseName, foldPath, type PageName, withoutPageExtension } from "../base/paths.js";
import { BAD_CHARACTERS, BAD_STEP, MAX_STEP_BYTES } from "../changes/pages/page-names.js";
import type { Page } from "../model/page.js";
import type { EditContext } from "./edit-context.js";
import { HttpError, unlessRefused } from "./errors.js";
import { foldersTitled, knownFolders } from "./known-folders.js";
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

/** Reads `Folder/Title`. If the form says that a slash is in the title, only folders that exist are taken for folders. */
export function titledNameFrom(context: EditContext, typed: string, renamed?: Page): TitledName {
  const isSlashInTitle = context.form.has("slash_in_title");
  const steps = stepsOf(context, typed);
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
  const isAnothers = (holder?: Page): boolean => holder !== undefined && holder !== renamed && holder.title !== title;
  let name = nameWith("");
  for (let number = 2; isAnothers(context.readable(name)); number++) name = nameWith(` ${number}`);
  return { name, title };
}

/** Whether a page's name is only a spelling of its title, as `Time-off` is of "Time off?". */
export function isTitleOfName({ name, title }: Page): boolean {
  const wordsOf = (text: string): string => foldPath(text).replace(/[-_ ]+/g, " ");
  return wordsOf(fileNameFor(title)) === wordsOf(baseName(name));
}

/** Whether a slash in what was typed would start a folder that, for this person, is not there yet. */
export function makesFolder(context: EditContext, typed: string): boolean {
  const steps = unlessRefused(() => stepsOf(context, typed)) ?? [];
  return steps.length > 1 && knownDepthOf(context, steps) < steps.length - 1;
}

/** A misspelt folder would not have the rules of the one that was meant. Programs, which cannot be asked, make folders freely. */
export function requireFolderMeant(context: EditContext, typed: string): void {
  const { form, say } = context;
  const isUnconfirmed = form.has("asks_about_folder") && !form.has("new_folder") && !form.has("slash_in_title");
  if (isUnconfirmed && makesFolder(context, typed)) throw new HttpError(422, say("folder_unconfirmed"));
}

/** The steps of a typed path. A folder that is given by its title gets its name: a new one would not have its rules. */
function stepsOf(context: EditContext, typed: string): string[] {
  const steps = withoutPageExtension(typed).replace(/^\/+/, "").split(FOLDER_SLASH);
  if (steps.length === 1) return steps;
  const known = knownFolders(context);
  for (const [depth, step] of steps.slice(0, -1).entries()) {
    if (known.has(foldPath(pathOf(steps, depth + 1)))) continue;
    const [folder, ...others] = foldersTitled(context, pathOf(steps, depth), step.trim());
    if (!folder) break;
    if (others.length > 0)
      throw new HttpError(422, context.say("folder_unclear", { title: step, names: [folder, ...others].join(", ") }));
    steps[depth] = baseName(folder);
  }
  return steps;
}

function pathOf(steps: readonly string[], depth: number): string {
  return steps.slice(0, depth).map(fileNameFor).join("/");
}

function knownDepthOf(context: EditContext, steps: readonly string[]): number {
  const known = knownFolders(context);
  return Math.max(
    0,
    steps.findLastIndex((_, depth) => known.has(foldPath(pathOf(steps, depth)))),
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
