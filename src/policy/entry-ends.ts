// An entry with an `until` may end and take nothing away, as when a group gives the same for longer.

import { admits, anyoneOf, type Guard } from "../acl/guard.js";
import { RIGHTS } from "../acl/rights.js";
import { timedParts } from "../acl/timed.js";
import { partsOf, UNLISTED } from "../acl/user-directory.js";
import { memoize } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import { type FilePath, folderOf, foldPath, pageNameOf } from "../base/paths.js";
import { roleIn } from "../model/file-roles.js";
import { unwrittenPageIn } from "../model/page.js";
import type { TimedWord } from "../model/time-fields.js";
import type { WikiModel } from "../wiki/wiki.js";

/** Whether the user or group that an entry names keeps, once it ends, all that its file bears on. False in case of doubt. */
export function outlastingIn(wiki: WikiModel): (entry: TimedWord) => boolean {
  const { directory } = wiki.rules;
  const groups = new Map(directory.groups.map((group) => [group.at.file, group]));
  const guardsOf = memoize((file: FilePath) => {
    const group = groups.get(file);
    return group ? [anyoneOf([`group:${group.name}`])] : guardsUnder(wiki, file);
  });
  return (entry) => {
    const { at, window } = entry;
    const who = wiki.rules.resolve(entry, new Report());
    if (!who || !/^(user|group):/.test(who)) return false;
    if (groups.get(at.file)?.owners.some((owner) => owner !== who && timedParts(owner).who === who)) return false;
    const { kind, name } = partsOf(who);
    const heldAt = (time: number) =>
      kind === "user"
        ? directory.principalsWith({ by: "name", name }, [], time)
        : directory.principalsWith(UNLISTED, [who], time);
    const [before, after] = [heldAt(window.until - 1), heldAt(window.until)];
    return guardsOf(at.file).every((guard) => admits(guard, after) || !admits(guard, before));
  };
}

/** Of all that the rules in a page, a folder's file or the settings can reach. */
function guardsUnder({ rules, pages, listing, settings }: WikiModel, file: FilePath): Guard[] {
  const top = roleIn(settings, file) === "page" ? pageNameOf(file) : folderOf(file);
  const prefix = top === "" ? "" : `${foldPath(top)}/`;
  const isUnder = (path: string): boolean => `${foldPath(path)}/`.startsWith(prefix);
  const names = [unwrittenPageIn(top), ...pages.map(({ name }) => name).filter(isUnder)];
  const ofPages = names.flatMap((name) => RIGHTS.map((right) => rules.guard(name, right)));
  return [...new Set([...ofPages, ...listing.attachment.filter(isUnder).map((path) => rules.filePlace(path))])];
}
