import type { Guard } from "../../acl/guard.js";
import type { Right } from "../../acl/rights.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import { type FilePath, folderOf, foldPath, type PageName, pageName } from "../../base/paths.js";
import { keysOf } from "../../model/fields.js";
import { SETTINGS_FILE } from "../../model/file-roles.js";
import { mountOf } from "../../model/mount.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { RuleFile } from "../../model/rule-file.js";
import { findFile, findPage, noMatchError } from "../../wiki/select.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { openRuleFile } from "../text-file.js";
import { findFolder, folderAt, folderRuleFile } from "./plan.js";

/** A file that can hold the rule. `glob` is its key under `paths`, if the file is the settings. */
export type RulePlace = { readonly glob?: string; open(wiki: WikiModel): RuleFile };

/** A page, a folder or an attachment. */
export type GrantTarget = {
  /** A folder's ends with `/`. */
  readonly name: string;
  readonly page?: Page;
  /** The name under which its rules are found, unless it is an attachment. */
  readonly guarded: PageName;
  /** The pages that someone would expect the grant to open. */
  readonly pages: readonly Page[];
  /** In order of preference. A later one is for when it overrules the first. */
  readonly places: readonly RulePlace[];
  guardIn(wiki: WikiModel, right: Right): Guard;
};

/** A page comes before a folder of the same name, unless the name ends with `/`. */
export function findGrantTarget(wiki: WikiModel, typed: string): GrantTarget {
  const page = findPage(wiki, typed);
  if (page) return pageTarget(page);
  const file = findFile(wiki, typed);
  if (file !== undefined) return fileTarget(wiki, file);
  const folder = typed.trim() === "" ? undefined : findFolder(wiki, typed);
  if (folder !== undefined) return folderTarget(wiki, folder);
  throw noMatchError(wiki, typed, "name one page, folder or attachment");
}

function pageTarget(page: Page): GrantTarget {
  return {
    name: page.name,
    page,
    guarded: page.name,
    pages: [page],
    places: [
      { open: (current) => openRuleFile(current.source, page.file, (findPage(current, page.name) ?? page).bodyLine) },
    ],
    guardIn: ({ rules }, right) => rules.guard(page.name, right),
  };
}

function folderTarget(wiki: WikiModel, folder: FilePath): GrantTarget {
  const name = `${folder}/`;
  const isWholeFolder = (glob: string): boolean =>
    /\/(\*\*)?$|^\*\*$/.test(glob) && folderAt(wiki, glob.replace(/^\.?\/|\/?(\*\*)?$/g, "")) === folder;
  const globs = keysOf(wiki.settings.fields.paths).filter(isWholeFolder);
  return {
    name,
    guarded: unwrittenPageIn(folder),
    pages: wiki.pages.filter(
      ({ file, role }) => role === "page" && (folder === "" || foldPath(file).startsWith(foldPath(name))),
    ),
    places: [{ open: (current) => fileForFolder(current, name) }, ...globs.reverse().map(placeInSettings)],
    guardIn: ({ rules }, right) => rules.guard(unwrittenPageIn(folder), right),
  };
}

/**
 * Where a folder is shared. For the top folder under native rules that is the site's `acl`, unless it has an `_acl.yml`:
 * a new one would also restrict every file, such as the pictures of public pages.
 */
export function fileForFolder(wiki: WikiModel, typed: string): RuleFile {
  const isSite =
    findFolder(wiki, typed) === "" &&
    wiki.settings.dialect.settingKeys.includes("acl") &&
    !wiki.listing.acl.some((path) => folderOf(path) === "");
  return isSite ? openSettings(wiki) : folderRuleFile(wiki, typed);
}

export function fileTarget(wiki: WikiModel, file: FilePath): GrantTarget {
  if (!canGrantFile(wiki, file)) {
    const fix = "move it into the folder that has the name of a page which they may read, and link it from that page";
    throw new CommandError(`${quote(file)} cannot have a rule of its own`, fix);
  }
  return {
    name: file,
    guarded: pageName(file),
    pages: [],
    places: [placeInSettings(globOfFile(wiki, file) ?? `/${file}`)],
    guardIn: ({ rules }, right) => (right === "read" ? rules.filePlace(file) : rules.onFile(file, right)),
  };
}

/** The key under `paths` that names just this file, if there is one. */
export function globOfFile(wiki: WikiModel, file: FilePath): string | undefined {
  const isOwn = (key: string): boolean => foldPath(`/${key}`).replace("//", "/") === foldPath(`/${file}`);
  return canGrantFile(wiki, file) ? keysOf(wiki.settings.fields.paths).findLast(isOwn) : undefined;
}

/** Whether a glob under `paths` can name just this file. */
export function canGrantFile({ settings }: WikiModel, file: FilePath): boolean {
  return settings.dialect.settingKeys.includes("paths") && !mountOf(settings.mounts, file) && !/[*?[{\\]/.test(file);
}

function placeInSettings(glob: string): RulePlace {
  return { glob, open: openSettings };
}

function openSettings({ source, listing }: WikiModel): RuleFile {
  return openRuleFile(source, listing.settings[0] ?? SETTINGS_FILE, null);
}
