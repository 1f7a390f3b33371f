import { spell } from "../../acl/explain.js";
import { anyoneOf } from "../../acl/guard.js";
import { untimed } from "../../acl/timed.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { END, fromNowOn, type TimeWindow } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Source } from "../../model/source.js";
import { readValidWiki } from "../../wiki/valid-wiki.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { readAfter, requireNoNewProblems } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { explainerFor, type Named, requireEnabled, resolveNames, whenAdmitted, windowUntil } from "../named.js";
import { overlayOfEdited, rewrite } from "../text-file.js";
import { openGroup, openNewGroup, requireGroup } from "./group-file.js";
import { joinGroup, leaveGroup, setOwners } from "./members.js";

/** `names` are users, groups or addresses. `now` is in milliseconds since 1970. */
export type GroupRequest = { readonly group: string; readonly names: readonly string[]; readonly now: number };

export type ChangedGroup = FileChanges & {
  readonly group: string;
  readonly file: FilePath;
  /** Those who were named, as they stand afterwards. */
  readonly members: readonly Standing[];
};

export type Standing = {
  readonly name: string;
  /** When they are in the group, from now on. */
  readonly windows: readonly TimeWindow[];
  /** The group or email pattern that puts them in, if it is not an entry of their own. */
  readonly through: string | null;
};

/** `until` is as it was typed. It replaces the end of a membership that is there already. `source` must include the mounts. */
export async function addToGroup(
  source: Source,
  request: GroupRequest & { readonly until?: string; readonly create?: boolean },
): Promise<ChangedGroup> {
  const { wiki } = readValidWiki(source, { mayLackNames: request.create });
  const { dialect, timezone } = wiki.settings;
  const isNew = request.create && !wiki.rules.directory.group(request.group);
  const existing = isNew ? undefined : requireGroup(wiki, request.group, "make it with --create");
  const group = existing?.name ?? request.group.normalize("NFC");
  const file = existing ? openGroup(wiki, existing) : openNewGroup(wiki, group);

  const window = windowUntil(request.until, timezone, request.now);
  const named = resolveNames(wiki, request.names);
  for (const each of named) requireEnabled(wiki, each, window);
  const until = window.until === END ? undefined : formatWhen(window.until, timezone, "until");
  joinGroup(
    file,
    dialect,
    named.map(({ name }) => ({ name, until })),
  );

  const changed = await finish(wiki, file, group, named, request.now);
  const leftOut = changed.members.find(({ windows }) => windows.length === 0);
  if (!leftOut) return changed;
  throw new CommandError(
    `${quote(leftOut.name)} would still be left out of ${quote(group)}`,
    `look at \`except\` and the dates in ${file.path}`,
  );
}

/** Makes a group that has no members. */
export async function createGroup(source: Source, { group }: Pick<GroupRequest, "group">): Promise<FileChanges> {
  const { wiki } = readValidWiki(source, { mayLackNames: true });
  const existing = wiki.rules.directory.group(group);
  if (existing) throw new CommandError(`${quote(existing.name)} is already a group`, "choose another name");
  const { path, text } = openNewGroup(wiki, group.normalize("NFC"));
  const files = new Map([rewrite(wiki.source, path, text)]);
  await requireNoNewProblems(wiki, files);
  return { files };
}

/** Replaces the owners of a group in `_groups/`. With no names it has none. */
export async function setGroupOwners(source: Source, request: Omit<GroupRequest, "now">): Promise<FileChanges> {
  const { wiki } = readValidWiki(source);
  const file = openGroup(wiki, requireGroup(wiki, request.group, "see `gatefold group list`"));
  const owners = request.names.length > 0 ? resolveNames(wiki, request.names) : [];
  setOwners(
    file,
    owners.map(({ name }) => name),
  );
  const files = overlayOfEdited(wiki.source, [file]);
  await requireNoNewProblems(wiki, files);
  return { files };
}

/** Takes out their own entries. It refuses if that changes nothing although they are members. */
export async function removeFromGroup(source: Source, request: GroupRequest): Promise<ChangedGroup> {
  const { wiki } = readValidWiki(source);
  const existing = requireGroup(wiki, request.group, "see `gatefold group list`");
  const file = openGroup(wiki, existing);
  const named = resolveNames(wiki, request.names);
  // A user may be listed by one of their addresses.
  const spellings = named.flatMap(({ name, person }) => [
    name,
    ...(wiki.rules.directory.accountOf(person)?.emails ?? []),
  ]);
  leaveGroup(file, wiki.settings.dialect, spellings);

  const changed = await finish(wiki, file, existing.name, named, request.now);
  const staying = changed.members.find(({ windows }) => windows.length > 0);
  if (!staying || changed.files.size > 0) return changed;
  const cause = `${quote(staying.name)} is in ${quote(existing.name)} only through ${quote(staying.through ?? "another entry")}`;
  const except = wiki.settings.dialect.ruleFiles.includes("group")
    ? `, or list them under \`except\` in ${file.path}`
    : "";
  throw new CommandError(cause, `take them out of that${except}`);
}

async function finish(
  wiki: WikiModel,
  file: RuleFile,
  group: string,
  named: readonly Named[],
  now: number,
): Promise<ChangedGroup> {
  const files = overlayOfEdited(wiki.source, [file]);
  const after = await readAfter(wiki, files);
  const inGroup = anyoneOf([`group:${group}`]);
  const members = named.map((each): Standing => {
    const windows = whenAdmitted(after, each, inGroup, fromNowOn(now));
    const entry = explainerFor(after, each, windows[0]?.from ?? now)
      .explain(inGroup)
      .reasons[0]?.chain.at(-2);
    return { name: each.name, windows, through: entry && untimed(entry) !== each.who ? spell(entry) : null };
  });
  return { files, group, file: file.path, members };
}
