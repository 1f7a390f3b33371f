import { groupBy } from "../base/collections.js";
import { baseName, foldPath } from "../base/paths.js";
import { type FileRole, roleOf } from "../model/file-roles.js";
import type { Page } from "../model/page.js";
import { pairAlike } from "./similarity.js";
import type { Snapshot } from "./snapshot.js";

/** What became of one file. `from` is null if it was added, and `to` if it was removed. */
export type FileChange = {
  readonly role: FileRole;
  readonly from: string | null;
  readonly to: string | null;
  /** `to`, else `from`. */
  readonly file: string;
  /** Its bytes differ. */
  readonly edited: boolean;
};

export function isMove({ from, to }: FileChange): boolean {
  return from !== null && to !== null && from !== to;
}

/** The difference between two trees, with moves found from the contents: git does not record them. */
export class TreeDiff {
  readonly all: readonly FileChange[];
  readonly #byFrom: ReadonlyMap<string | null, FileChange>;
  readonly #byTo: ReadonlyMap<string | null, FileChange>;

  constructor(
    private readonly base: Snapshot,
    private readonly head: Snapshot,
  ) {
    const change = (from: string | null, to: string | null): FileChange => {
      const file = to ?? from ?? "";
      return { role: roleOf(file), from, to, file, edited: contentOf(base, from) !== contentOf(head, to) };
    };
    const went = new Set([...base.tree.keys()].filter((path) => !head.tree.has(path)));
    const came = new Set([...head.tree.keys()].filter((path) => !base.tree.has(path)));
    const edits = new Set(
      [...head.tree.keys()].filter((path) => !came.has(path) && contentOf(base, path) !== contentOf(head, path)),
    );
    const moves = [...takeOverwrites(base, head, went, edits), ...takeMoves(base, head, went, came)];
    this.all = [
      ...Array.from(edits, (path) => change(path, path)),
      ...moves.map(([from, to]) => change(from, to)),
      ...Array.from(went, (path) => change(path, null)),
      ...Array.from(came, (path) => change(null, path)),
    ].sort((a, b) => (a.file < b.file ? -1 : 1));
    this.#byFrom = new Map(this.all.map((each) => [each.from, each]));
    this.#byTo = new Map(this.all.map((each) => [each.to, each]));
  }

  /** Where a file of the first tree is in the second. */
  newPath(from: string): string | null {
    const change = this.#byFrom.get(from);
    return change ? change.to : from;
  }

  oldPath(to: string): string | null {
    const change = this.#byTo.get(to);
    return change ? change.from : to;
  }

  /** The change that made a file of the second tree what it is. */
  leadingTo(to: string): FileChange | undefined {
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
function contentOf({ tree, wiki }: Snapshot, path: string | null): string | undefined {
  const file = path === null ? undefined : tree.get(path);
  if (path === null || !file) return undefined;
  const target = file.kind === "symlink" ? tree.get(wiki.source.follow(path) ?? "") : undefined;
  return `${file.kind} ${file.id} ${target?.id}`;
}

/** A file that is moved over another, or swaps names with one, looks like an edit. What it replaces joins `went`. */
function takeOverwrites(base: Snapshot, head: Snapshot, went: Set<string>, edits: Set<string>): [string, string][] {
  const keyOf = (snapshot: Snapshot, path: string): string | undefined => {
    const [file, body] = [snapshot.tree.get(path), snapshot.pageAt(path)?.body.trim()];
    if (body) return `page ${body}`;
    return roleOf(path) === "attachment" && file?.kind === "file" && file.size > 0 ? `file ${file.id}` : undefined;
  };
  const replaced = [...edits].filter(
    (path) => keyOf(head, path) !== undefined && keyOf(head, path) !== keyOf(base, path),
  );
  const targets = groupBy(replaced, (path) => keyOf(head, path));
  const moves: [string, string][] = [];
  for (const from of went) {
    const to = targets.get(keyOf(base, from))?.pop();
    if (to === undefined) continue;
    moves.push([from, to]);
    edits.delete(to);
    went.add(to).delete(from);
  }
  for (const one of replaced) {
    const other = edits.has(one) ? targets.get(keyOf(base, one))?.at(-1) : undefined;
    if (other === undefined || !edits.has(other) || keyOf(base, other) !== keyOf(head, one)) continue;
    moves.push([one, other], [other, one]);
    for (const path of [one, other]) edits.delete(path);
  }
  return moves;
}

/** Takes the paths that it pairs out of `went` and `came`. */
function takeMoves(base: Snapshot, head: Snapshot, went: Set<string>, came: Set<string>): [string, string][] {
  const moves: [string, string][] = [];
  const take = (from: string | undefined, to: string): void => {
    if (from !== undefined && went.delete(from) && came.delete(to)) moves.push([from, to]);
  };
  const byBytes = ({ tree }: Snapshot, path: string): string | undefined => {
    const [file, role] = [tree.get(path), roleOf(path)];
    const canMove = ["page", "attachment", "acl"].includes(role) && file?.kind === "file" && file.size > 0;
    return canMove ? `${role} ${file.id}` : undefined;
  };
  const byBytesAndName = (snapshot: Snapshot, path: string): string | undefined =>
    byBytes(snapshot, path)?.concat(" ", baseName(path));
  const byUrl = (snapshot: Snapshot, path: string): string | undefined => {
    const page = snapshot.pageAt(path);
    return page && foldPath(page.name);
  };
  for (const keyOf of [byUrl, byBytesAndName, byBytes]) {
    const waiting = groupBy([...went].reverse(), (path) => keyOf(base, path));
    waiting.delete(undefined);
    for (const path of came) take(waiting.get(keyOf(head, path))?.pop(), path);
  }
  const bodies = (snapshot: Snapshot, paths: Set<string>): Map<string, string> =>
    new Map([...paths].flatMap((path) => snapshot.pageAt(path) ?? []).map(({ file, body }) => [file, body]));
  for (const [from, to] of pairAlike(bodies(base, went), bodies(head, came))) take(from, to);
  return moves;
}
