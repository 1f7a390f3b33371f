// What `gatefold mv FROM TO` means, and why it may be refused. The browser has its own checks, which name nothing hidden.

import { CommandError, quote, RefusedChange, Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  foldersAbove,
  foldPath,
  inFolder,
  pageName,
  withoutPageExtension,
} from "../../base/paths.js";
import { roleIn } from "../../model/file-roles.js";
import { isWithin, mountOf } from "../../model/mount.js";
import { withPrefix } from "../../model/move-log.js";
import { isOutside } from "../../model/path-map.js";
import { treeSource } from "../../model/tree.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { findFile, findPage, noMatchError } from "../../wiki/select.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { findWikiFiles, type WikiFiles } from "../../wiki/wiki-files.js";
import { findFolder } from "../acl/plan.js";
import { checkRulesAndLinks, problemsAfter } from "../checks.js";
import { isPageName, isPortable } from "../pages/page-names.js";
import { type PlannedMove, planMove } from "./move.js";
import { AT_THE_FILES } from "./mover.js";

export type TypedMove = { readonly from: string; readonly to: string; readonly redirects: boolean };

export async function moveAsTyped(
  base: Snapshot,
  typed: TypedMove,
): Promise<PlannedMove & Pick<TypedMove, "from" | "to">> {
  const { wiki } = base;
  if (base.ruleErrors.length > 0) throw new RefusedChange(base.ruleErrors);
  const from = findMoved(wiki, typed.from);
  const to = destinationOf(base, from, typed.to);
  const mount =
    wiki.settings.mounts.find(({ folder }) => isWithin(folder, filePath(from))) ??
    mountOf(wiki.settings.mounts, from) ??
    mountOf(wiki.settings.mounts, `${to}/`);
  if (mount) {
    throw new CommandError(
      `${quote(mount.folder)} is a mount`,
      "move its pages in its own repository, or in the browser",
    );
  }
  if (foldPath(to).startsWith(`${foldPath(from)}/`)) {
    throw new CommandError(`${quote(from)} cannot be moved below itself`, "name a place outside it");
  }
  const move = await planMove(base, { ...typed, from, to, mover: AT_THE_FILES });
  refuseUnmovable(base, move);
  const problems = await problemsAfter(wiki, move.files, checkRulesAndLinks);
  if (problems.length > 0) throw new RefusedChange(problems);
  return { ...move, from, to };
}

/** A page and the folder of its name move as one, so it makes no difference which is named. */
function findMoved(wiki: WikiModel, typed: string): string {
  const path = typed.replaceAll("\\", "/").replace(/\/+$/, "");
  const inWiki = wiki.paths.inWiki(filePath(path.replace(/^\.\//, "")));
  const found =
    findPage(wiki, path)?.name ?? findFile(wiki, path) ?? findFolder(wiki, path) ?? findFolder(wiki, inWiki);
  if (found === "") throw new CommandError("the wiki's top folder cannot be moved", "name a page or a folder in it");
  if (found === undefined) throw noMatchError(wiki, typed, "name one page, folder or attachment");
  return found;
}

/** As with the shell's `mv`, what is moved to a folder goes into it. */
function destinationOf(base: Snapshot, from: string, typed: string): string {
  const { wiki } = base;
  const slashed = typed.replaceAll("\\", "/").trim();
  const isFile = base.tree.has(filePath(from));
  const bare = slashed.replace(/^\.?\/+|^\.$|\/+$/g, "");
  const given = pageName(isFile ? bare : withoutPageExtension(bare));
  const stored = wiki.paths.inWiki(filePath(given));
  const path = isOutside(stored) || findFolder(wiki, given.replace(/\/.*/s, "")) !== undefined ? given : stored;
  const isSame = foldPath(path) === foldPath(from);
  const isFolder =
    !isSame &&
    !base.pageNamed(path) &&
    findFolder(wiki, path) !== undefined &&
    withoutPageExtension(slashed) === slashed;
  const wanted =
    isFolder || (slashed.endsWith("/") && (isFile || base.pageNamed(from))) ? inFolder(path, baseName(from)) : path;
  // Folders keep the spelling that the wiki has for them.
  const [known] = foldersAbove(wanted).flatMap((folder) => findFolder(wiki, folder) || []);
  const to = known === undefined ? wanted : withPrefix(wanted, known, known);

  if (isFile ? !isPortable(to) || roleIn(wiki.settings, filePath(to)) !== "attachment" : !isPageName(pageName(to))) {
    const fix =
      "choose a name without \\ : * ? \" < > | # ^ [ ] %, which does not start with a dot and is none of Gatefold's own";
    throw new CommandError(`${quote(to)} cannot be used as a name`, fix);
  }
  if (foldPath(to) !== foldPath(from) && (base.pageNamed(to) || findFile(wiki, to))) {
    throw new CommandError(`${quote(to)} exists already`, "choose another name, or end it with / to move below it");
  }
  return to;
}

function refuseUnmovable(base: Snapshot, { moves, files }: PlannedMove): void {
  const { tree, wiki } = base;
  const after = findWikiFiles(treeSource(base.storedWith(files)), new Report());
  const vacated = new Set(moves.map(({ from }) => from));
  const staying = [...tree.keys()].filter((path) => !vacated.has(path));
  const [taken, folders] = [new Set(staying.map(foldPath)), new Set(staying.map(foldPath).flatMap(foldersAbove))];
  for (const { from, to } of moves) {
    const [old, now] = [from, to].map((path) => quote(wiki.paths.inRepository(path)));
    if (tree.get(from)?.kind !== "file") {
      throw new CommandError(`${old} is a symlink, or a folder that Gatefold does not read`, "move it first, with git");
    }
    if (folders.has(foldPath(to)) || [to, ...foldersAbove(to)].some((path) => taken.has(foldPath(path)))) {
      throw new CommandError(
        `${old} cannot become ${now}, since a file is in the way`,
        "move that file, or choose another name",
      );
    }
    if (isLeftOut(wiki, from) === isLeftOut(after, to)) continue;
    const cause = isLeftOut(wiki, from)
      ? `${old} is not published, and would be as ${now}`
      : `${old} would not be published as ${now}`;
    throw new CommandError(cause, "choose another name, or first change what `ignore` or the site's tool leaves out");
  }
}

function isLeftOut({ settings, writtenFor }: WikiFiles, path: FilePath): boolean {
  return settings.ignore.some((glob) => glob.matches(path)) || writtenFor?.exclusionOf(path) !== undefined;
}
