// What a build keeps for the editor.
import type { GuardTable } from "../acl/guard-table.js";
import { MOST_CLOUD_TEXT } from "../edit/protocol.js";
import { pack } from "../edit/store/packs.js";
import { blobId } from "../edit/store/store.js";
import { mountOf } from "../mounts/mount.js";
import type { Report } from "../wiki/diagnostic.js";
import { RULE_ROLES } from "../wiki/file-roles.js";
import { treeAt } from "../wiki/git/revision.js";
import { git } from "../wiki/git/run.js";
import { mebibytes } from "../wiki/limits.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { AssetPacker } from "./assets.js";
import type { Revision } from "./auth-manifest.js";
import type { EditingEntry, Uncommitted } from "./editing-manifest.js";
import type { Site } from "./site.js";

/** A name that no page, folder or glob has a rule for. */
const AT_TOP = "\0";

function judgedFiles({ listing }: WikiModel): string[] {
  return [...RULE_ROLES.flatMap((role) => listing[role]), ...listing.page];
}

function textSize(wiki: WikiModel): number {
  return judgedFiles(wiki).reduce((sum, file) => sum + wiki.source.size(file), 0);
}

export function checkEditingSize(wiki: WikiModel, report: Report): void {
  const { editing, fields } = wiki.settings;
  if (!editing?.remote || !fields.editing || report.failed || textSize(wiki) <= MOST_CLOUD_TEXT) return;
  const cause = `the wiki has ${mebibytes(textSize(wiki))} of text, and on Cloudflare the editor works up to ${mebibytes(MOST_CLOUD_TEXT)}`;
  report.warn(fields.editing.at, "too-large-to-edit", cause, "host it with `gatefold serve`, or split the wiki");
}

export function describeEditing(wiki: WikiModel, guards: GuardTable, packer: AssetPacker): EditingEntry | undefined {
  const { editing } = wiki.settings;
  if (!editing) return undefined;
  const files = editing.remote && textSize(wiki) <= MOST_CLOUD_TEXT ? judgedFiles(wiki) : [];
  const packs = Array.from(pack(files.map((file) => wiki.source.read(file))), (bytes) => packer.add("text", bytes));
  return { ...editing, creators: guards.add(wiki.rules.guard(AT_TOP, "create")), packs };
}

/** The paths below a folder that differ from its last commit, leaving out files that git does not track. */
export function changedOnDisk(folder: string): Set<string> {
  const options = ["-z", "--name-only", "--no-renames", "--relative"];
  return new Set(
    git({ folder }, ["--no-optional-locks", "diff", ...options, "HEAD"])
      .toString()
      .split("\0")
      .slice(0, -1),
  );
}

/** A rebuild after an edit must neither undo these nor publish any others. */
export function describeUncommitted(
  folder: string,
  { wiki, attachments }: Site,
  revision: Revision | null,
  packer: AssetPacker,
): Uncommitted[] {
  const { listing, source, settings } = wiki;
  // A rule file that .gitignore hides leaves the revision looking clean.
  if (!revision || !(revision.uncommitted || settings.editing)) return [];
  const [committed, changed] = [treeAt({ folder }, revision.commit), changedOnDisk(folder)];
  const logos = listing.attachment.filter((path) => path === settings.logo?.text);
  const used = new Set([...judgedFiles(wiki), ...listing.theme, ...listing.comment, ...attachments.keys(), ...logos]);
  const differing = [...used]
    .filter((path) => !mountOf(settings.mounts, path))
    .filter(
      (path) =>
        !committed.has(path) ||
        (changed.has(path) && blobId(source.read(path), revision.commit) !== committed.get(path)?.id),
    );
  const gone = [...changed].filter((path) => committed.has(path) && source.follow(path) === null);
  return [
    ...differing.map((path) => (settings.editing ? { path, bytes: packer.add(path, source.read(path)) } : { path })),
    ...gone.map((path) => ({ path, bytes: null })),
  ];
}
