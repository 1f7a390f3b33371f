// Says who will be able to read the page in the edit form. Someone who may not see the page's rules is told no more than
// its label tells them: whether it is open, and which of their own groups it is for.

import { principalsIn } from "../acl/bounds.js";
import type { Principal } from "../acl/membership.js";
import { partsOf } from "../acl/user-directory.js";
import { baseName, foldersAbove, foldPath, inFolder, newFileFor, type PageName } from "../base/paths.js";
import type { WritingSetup } from "../base/writing-setup.js";
import type { Overlay } from "../model/overlay.js";
import { type Page, unwrittenPageIn } from "../model/page.js";
import { anyAdmin } from "../model/rules.js";
import { fileOf } from "../model/tree.js";
import { passagesOf } from "../policy/page-passages.js";
import { Snapshot } from "../policy/snapshot.js";
import { ANONYMOUS, SIGNED_IN, whenAdmitting } from "../site/audience.js";
import { pagesOfGroups } from "../wiki/group-pages.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { EditContext } from "./edit-context.js";
import { knownFolders } from "./known-folders.js";

/** Their own groups, or all if they may see the rules of `name`. Never one that is defined on a page that they may not read. */
export function knownGroups(context: EditContext, name: PageName): WritingSetup["groups"] {
  const { wiki, actor } = context;
  const definedOn = pagesOfGroups(wiki);
  const seesRules = context.may("access", name);
  return wiki.rules.directory.groups
    .map((group) => ({ name: group.name, isOwn: actor.principals.has(`group:${group.name}`) }))
    .filter((group) => {
      const page = definedOn.get(group.name);
      return (group.isOwn || seesRules) && (!page || context.readable(page.name));
    })
    .sort((a, b) => a.name.localeCompare(b.name, wiki.settings.language));
}

/** `changed` is the page's file, if its front matter has been edited. Empty if that has an error. */
export function readersOfPage(context: EditContext, page: Page, changed?: string): string {
  if (changed === undefined) return describeReaders(context, context.wiki, page, page.name);
  return readersAfter(context, new Map([[page.file, textFile(changed)]]), page.name, page.name);
}

/**
 * A folder in which this person can read nothing is as if it were not there, so that its rules stay hidden. `fileAs` gives
 * the page's file under a name, since a dialect may copy rules into it from the pages above.
 */
export function readersOfNewPage(
  context: EditContext,
  name: PageName,
  fileAs: (name: PageName) => string | undefined,
): string {
  const known = knownFolders(context);
  const folders = foldersAbove(name);
  const depth = folders.findIndex(
    (folder) => folder === "" || (known.has(foldPath(folder)) && context.can(unwrittenPageIn(folder), "read")),
  );
  const folder = folders[depth] as PageName;
  const standIn = inFolder(folder, baseName(name));
  const text = fileAs(standIn);
  if (text === undefined) return "";
  // A hidden page of that name must have no effect either.
  const namesake = context.snapshot.pageNamed(standIn);
  const files: Overlay = new Map([
    ...(namesake ? [[namesake.file, null] as const] : []),
    [newFileFor(standIn), textFile(text)],
  ]);
  const readers = readersAfter(context, files, standIn, unwrittenPageIn(folder));
  return depth > 0 && readers ? `${readers} ${context.say("readers_folder")}` : readers;
}

const textFile = (text: string) => fileOf(new TextEncoder().encode(text));

function readersAfter(context: EditContext, files: Overlay, name: PageName, rulesOf: PageName): string {
  const after = Snapshot.of(context.snapshot.storedWith(files));
  const page = after.pageNamed(name);
  if (!page) return "";
  // A mistake in a section's first line, such as a misspelt group, has no bearing on who reads the page.
  const openers = new Set(passagesOf(after, page).map(({ section }) => section?.line));
  const hasErrors = after.ruleErrors.some(
    ({ file, line }) => files.has(after.wiki.paths.inWiki(file)) && !openers.has(line),
  );
  return hasErrors ? "" : describeReaders(context, after.wiki, page, rulesOf);
}

/** Others are named only if, before any change, this person may see the rules of `rulesOf`. */
function describeReaders(context: EditContext, { rules, settings }: WikiModel, page: Page, rulesOf: PageName): string {
  const { say, actor } = context;
  if (page.draft) return say("readers_draft");
  const guard = rules.guard(page.name, "read");
  const seesRules = context.may("access", rulesOf);
  const seesDates = seesRules || (rules.ownerOf(page) === `user:${actor.user}` && page.schedule !== undefined);
  const [whenAdmits, now] = [whenAdmitting(guard), Date.now()];
  const willAdmit = (held: readonly Principal[]): boolean =>
    whenAdmits(held).some(({ from, until }) => until > now && (seesDates || from <= now));
  if (willAdmit(ANONYMOUS)) return say("readers_everyone");
  if (willAdmit(SIGNED_IN)) return say("readers_signed_in");

  const groups = new Set(knownGroups(context, rulesOf).map(({ name }) => `group:${name}`));
  const admins = principalsIn(anyAdmin(rules));
  const readers = [...principalsIn(guard)].filter((who) => !admins.has(who) && willAdmit([...SIGNED_IN, who]));
  const named = readers.filter((who) => groups.has(who) || (seesRules && /^(user|email):/.test(who)));
  const list = new Intl.ListFormat(settings.language);
  const names = named.map((who) => partsOf(who).name).sort();
  const rest = seesRules && named.length === readers.length ? "readers_admins" : "readers_others";
  if (rest === "readers_others" && names.length === 0) return say("readers_restricted");
  return say("readers_named", { names: list.format([...names, say(rest)]) });
}
