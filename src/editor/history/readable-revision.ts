// A page's rules at some commit, read from just the files that have a say over it.

import { admits } from "../../acl/guard.js";
import { Report } from "../../base/diagnostic.js";
import { baseName, folderOf, foldersAbove, foldPath, PAGE_EXTENSION } from "../../base/paths.js";
import { matchGroupNames } from "../../dialects/moin/groups.js";
import { fieldIn, textOf } from "../../model/fields.js";
import { intendedPath, roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { MARKER } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import { readText } from "../../model/text.js";
import { treeSource } from "../../model/tree.js";
import { actorOf } from "../../policy/review/actor.js";
import { readSettings } from "../../wiki/settings.js";
import { readWiki } from "../../wiki/wiki.js";
import type { Sitting } from "../edit-context.js";
import { Veil } from "../redaction/redacted-page.js";
import type { Sight, Standing } from "../redaction/visibility.js";
import type { Listing } from "../store/store.js";

/** A page as it was at a commit at which this person could read it. */
export type Era = { readonly page: Page; readonly text: string; readonly standing: Standing };

const nameOf = (file: string): string => file.replace(PAGE_EXTENSION, "").normalize("NFC");

/** Null if they could not read it then, or if its rules then had an error, since those mean nothing. */
export async function eraOf(sitting: Sitting, commit: string, file: string): Promise<Era | null> {
  const { library, question, isSiteAdmin } = sitting;
  const tree = library.treeOf(await filesBearingOn(sitting, commit, file));
  await library.fetch(tree, [...tree.keys()]);
  const report = new Report();
  const { pages, rules, strays, source } = readWiki(treeSource(tree), report);
  const page = pages.find((each) => each.file === file);
  // With most of the wiki left out, a glob may match nothing.
  const isBroken = report.diagnostics.some(({ severity, code }) => severity === "error" && code !== "idle-glob");
  if (!page || (isBroken && !isSiteAdmin)) return null;
  const text = readText(source, file, LIMITS.pageBytes, report) ?? "";
  if (isSiteAdmin) return { page, text, standing: { rules, strays, passes: () => true } };

  // Someone who had no account then counts as any other person who is signed in.
  const { caller } = question;
  const wasListed = caller?.name && rules.directory.user(caller.name);
  const actor = actorOf(rules.directory, caller && !wasListed ? { ...caller, name: null } : caller);
  if (!actor || !admits(rules.guard(page.name, "read"), actor.principals)) return null;
  return { page, text, standing: { rules, strays, passes: (guard) => admits(guard, actor.principals) } };
}

/** What both the rules then and the rules now show them. */
export function veilIn({ page, text, standing }: Era, now: Sight): Veil {
  return new Veil(page, text, { ...now, standings: [...now.standings, standing] });
}

export function filesBearingOn({ library }: Sitting, commit: string, file: string): Promise<Listing> {
  return library.remember(`bearing ${commit} ${file}`, async () => {
    const listing = await library.list(commit);
    const tree = library.treeOf(listing);
    await library.fetchRules(tree);
    const source = treeSource(tree);
    const pages = [...listing.keys()].filter((path) => roleOf(path) === "page");
    const groups = groupPages(readSettings(source, new Report()), pages.map(nameOf));
    const above = new Set(foldersAbove(`${foldPath(nameOf(file))}/`));
    const hasSay = (path: string): boolean => {
      const [role, isAbove] = [roleOf(path), above.has(foldPath(folderOf(path)))];
      if (baseName(path) === MARKER) return isAbove;
      if (role === "settings" || role === "users" || role === "group") return true;
      if (role !== "page")
        return isAbove && (role === "acl" || (/^(attachment|private)$/.test(role) && intendedPath(path) !== null));
      const name = foldPath(nameOf(path));
      return above.has(name) || groups.has(nameOf(path)) || (isAbove && baseName(name) === "webpreferences");
    };
    const kept = new Set([...listing.keys()].filter(hasSay).flatMap((path) => [path, source.follow(path) ?? path]));
    return new Map(
      [...listing].filter(([path]) => kept.has(path)).map(([path, { kind, id, size }]) => [path, { kind, id, size }]),
    );
  });
}

function groupPages({ dialect, fields }: Settings, names: readonly string[]): Set<string> {
  if (dialect === "moin") return matchGroupNames(fieldIn(fields.moin, "page_group_regex"), names, new Report());
  if (dialect !== "twiki") return new Set();
  const superGroup = textOf(fieldIn(fields.twiki, "SuperAdminGroup"), new Report()) ?? "";
  return new Set(
    names.filter(
      (name) => folderOf(name) === "Main" && (name.endsWith("Group") || superGroup.endsWith(baseName(name))),
    ),
  );
}
