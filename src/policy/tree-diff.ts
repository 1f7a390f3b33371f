import { groupBy } from "../base/collections.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { baseName, foldPath } from "../base/paths.js";
import { type FileRole, roleIn } from "../model/file-roles.js";
import type { Page } from "../model/page.js";
import { pairAlike } from "./similarity.js";
import type { Snapshot } from "./snapshot.js";

/** What became of one file. `from` is null if it was added, and `to` if it was removed. */
export type FileChange = {
  readonly role: FileRole;
  readonly from: FilePath | null;
  readonly to: FilePath | null;
  /** `to`, else `from`. */
  readonly file: FilePath;
  /** Its bytes differ. */
  readonly edited: boolean;
};

export function isMove({ from, to }: FileChange): boolean {
  return from !== null && to !== null && from !== to;
}

/** The difference between two trees, with moves found from the contents: git does not record them. */
export class TreeDiff {
  readonly all: readonly FileChange[];
  readonly #byFrom: ReadonlyMap<FilePath | null, FileChange>;
  readonly #byTo: ReadonlyMap<FilePath | null, FileChange>;

  constructor(
    private readonly base: Snapshot,
    private readonly head: Snapshot,
  ) {
    const change = (from: FilePath | null, to: FilePath | null): FileChange => {
      const file = required(to ?? from, "the path of a changed file");
      return {
        role: roleIn((to === null ? base : head).wiki.settings, file),
        from,
        to,
        file,
        edited: contentOf(base, from) !== contentOf(head, to),
      };
    };
    const removed = new Set([...base.tree.keys()].filter((path) => !head.tree.has(path)));
    const added = new Set([...head.tree.keys()].filter((path) => !base.tree.has(path)));
    const edits = new Set(
      [...head.tree.keys()].filter((path) => !added.has(path) && contentOf(base, path) !== contentOf(head, path)),
    );
    const moves = [...takeOverwrites(base, head, removed, edits), ...takeMoves(base, head, removed, added)];
    this.all = [
      ...Array.from(edits, (path) => change(path, path)),
      ...moves.map(([from, to]) => change(from, to)),
      ...Array.from(removed, (path) => change(path, null)),
      ...Array.from(added, (path) => change(null, path)),
    ].sort((a, b) => (a.file < b.file ? -1 : 1));
    this.#byFrom = new Map(this.all.map((each) => [each.from, each]));
    this.#byTo = new Map(this.all.map((each) => [each.to, each]));
  }

  /** Where a file of the first tree is in the second. */
  newPath(from: FilePath): FilePath | null {
    const change = this.#byFrom.get(from);
    return change ? change.to : from;
  }

  /** Where a file of the second tree was in the first. */
  oldPath(to: FilePath): FilePath | null {
    const change = this.#byTo.get(to);
    return change ? change.from : to;
  }

  /** The change that made a file of the second tree what it is. */
  leadingTo(to: FilePath): FileChange | undefined {
    return this.#byTo.get(to);
  }

  successorOf({ file }: Page): Page | undefined {
    return this.head.pageAt(this.newPath(file));
  }

  predecessorOf({ file }: Page): Page | undefined {
    return this.base.pageAt(this.oldPath(file));
  }
}

/** A symlink changes with what it points at, since a rule file may be one. */
function contentOf({ tree, stored, wiki }: Snapshot, path: FilePath | null): string | undefined {
  const file = path === null ? undefined : tree.get(path);
  if (path === null || !file) return undefined;
  const target = file.kind === "symlink" ? wiki.source.follow(path) : null;
  return `${file.kind} ${file.id} ${target ? stored.get(wiki.paths.inRepository(target))?.id : undefined}`;
}

/** Finds the edits that are really a file moved over another, or two that swap names. An overwritten file joins `removed`. */
function takeOverwrites(
  base: Snapshot,
  head: Snapshot,
  removed: Set<FilePath>,
  edits: Set<FilePath>,
): [FilePath, FilePath][] {
  const keyOf = (snapshot: Snapshot, path: FilePath): string | undefined => {
    const [file, body] = [snapshot.tree.get(path), snapshot.pageAt(path)?.body.trim()];
    if (body) return `page ${body}`;
    return roleIn(snapshot.wiki.settings, path) === "attachment" && file?.kind === "file" && file.size > 0
      ? `file ${file.id}`
      : undefined;
  };
  const replaced = [...edits].filter(
    (path) => keyOf(head, path) !== undefined && keyOf(head, path) !== keyOf(base, path),
  );
  const targets = groupBy(replaced, (path) => keyOf(head, path));
  const moves: [FilePath, FilePath][] = [];
  for (const from of removed) {
    const to = targets.get(keyOf(base, from))?.pop();
    if (to === undefined) continue;
    moves.push([from, to]);
    edits.delete(to);
    removed.add(to).delete(from);
  }
  for (const one of replaced) {
    const other = edits.has(one) ? targets.get(keyOf(base, one))?.at(-1) : undefined;
    if (other === undefined || !edits.has(other) || keyOf(base, other) !== keyOf(head, one)) continue;
    moves.push([one, other], [other, one]);
    for (const path of [one, other]) edits.delete(path);
  }
  return moves;
}

/** Pairs by address, by bytes, by `_moved.yml`, and then by similar text. Takes the paths that it pairs out of `removed` and `added`. */
function takeMoves(
  base: Snapshot,
  head: Snapshot,
  removed: Set<FilePath>,
  added: Set<FilePath>,
): [FilePath, FilePath][] {
  const moves: [FilePath, FilePath][] = [];
  const take = (from: FilePath | undefined, to: FilePath): void => {
    if (from !== undefined && removed.delete(from) && added.delete(to)) moves.push([from, to]);
  };
  const byBytes = ({ tree, wiki }: Snapshot, path: FilePath): string | undefined => {
    const [file, role] = [tree.get(path), roleIn(wiki.settings, path)];
    const canMove = ["page", "attachment", "acl"].includes(role) && file?.kind === "file" && file.size > 0;
    return canMove ? `${role} ${file.id}` : undefined;
  };
  const byBytesAndName = (snapshot: Snapshot, path: FilePath): string | undefined =>
    byBytes(snapshot, path)?.concat(" ", baseName(path));
  const byUrl = (snapshot: Snapshot, path: FilePath): string | undefined => {
    const page = snapshot.pageAt(path);
    return page && foldPath(page.name);
  };
  const [before, after] = [base.wiki.moveLog, head.wiki.moveLog];
  const [recorded, undone] = [after.without(before), before.without(after)];
  const byRecord = (snapshot: Snapshot, path: FilePath): string | undefined => {
    const role = roleIn(snapshot.wiki.settings, path);
    const now = (snapshot === base ? recorded : undone).laterFileOf(path);
    return ["page", "attachment", "acl"].includes(role) ? `${role} ${foldPath(now)}` : undefined;
  };
  const byBytesAndRecord = (snapshot: Snapshot, path: FilePath): string | undefined =>
    byRecord(snapshot, path)?.concat(" ", snapshot.tree.get(path)?.id ?? "");
  // Anyone can write a record, so equal bytes count for more.
  const keys =
    recorded.moves.length + undone.moves.length > 0
      ? [byUrl, byBytesAndRecord, byBytesAndName, byBytes, byRecord]
      : [byUrl, byBytesAndName, byBytes];
  for (const keyOf of keys) {
    const waiting = groupBy([...removed].reverse(), (path) => keyOf(base, path));
    waiting.delete(undefined);
    for (const path of added) take(waiting.get(keyOf(head, path))?.pop(), path);
  }
  const bodies = (snapshot: Snapshot, paths: Set<FilePath>): Map<FilePath, string> =>
    new Map([...paths].flatMap((path) => snapshot.pageAt(path) ?? []).map(({ file, body }) => [file, body]));
  for (const [from, to] of pairAlike(bodies(base, removed), bodies(head, added))) take(from, to);
  return moves;
}

/** The files outside the wiki that a change adds, edits or removes, by their paths in the repository. */
export function changedOutside(base: Snapshot, head: Snapshot): FilePath[] {
  const differs = (path: FilePath): boolean => {
    const [before, after] = [base.stored.get(path), head.stored.get(path)];
    return before !== after && (before?.kind !== after?.kind || before?.id !== after?.id);
  };
  return [...new Set([...base.outside.keys(), ...head.outside.keys()])].filter(differs);
}
