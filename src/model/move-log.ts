import { groupBy } from "../base/collections.js";
import {
  type FilePath,
  filePath,
  foldersAbove,
  foldPath,
  type PathKey,
  pageExtensionOf,
  withoutPageExtension,
} from "../base/paths.js";

/** A page that has been moved more often than this loses its oldest names. */
const MAX_EARLIER_PATHS = 50;

/** One entry of `_moved.yml`. Its paths start at the wiki's top, and a page's has no extension. */
export type Move = {
  readonly from: string;
  readonly to: string;
  /** A `tree` is a page, folder or file with all below it. An `address` is where another tool served a page. */
  readonly of: "tree" | "page" | "address";
  readonly redirects: boolean;
};

type Numbered = Move & { readonly number: number };

/** The moves that a wiki has recorded, oldest first. It knows nothing of access, nor of what exists. */
export class MoveLog {
  readonly #arrivals: ReadonlyMap<PathKey, readonly Numbered[]>;
  readonly #departures: ReadonlyMap<PathKey, readonly Numbered[]>;

  constructor(readonly moves: readonly Move[]) {
    const numbered = moves.map((move, number) => ({ ...move, number }));
    this.#arrivals = groupBy(numbered, ({ to }) => foldPath(to));
    this.#departures = groupBy(
      numbered.filter(({ of }) => of !== "address"),
      ({ from }) => foldPath(from),
    );
  }

  /** The old names of a page, or the old paths of a file or folder, that should still lead to it. Newest first. */
  earlierPathsOf<Path extends string>(path: Path): Path[] {
    if (this.moves.length === 0) return [];
    const found: Path[] = [];
    const followBack = (later: Path, before: number): void => {
      const until = ({ number }: Numbered): boolean => number < before;
      // Whatever had this path before it was last vacated was something else.
      const vacated = movesOver(later, this.#departures).find(until)?.number ?? -1;
      for (const { from, to, of, redirects, number } of movesOver(later, this.#arrivals).filter(until)) {
        if (number < vacated || found.length >= MAX_EARLIER_PATHS) return;
        if (!redirects) continue;
        const earlier = withPrefix(later, to, from);
        found.push(earlier);
        if (of !== "address") followBack(earlier, number);
      }
    };
    followBack(path, this.moves.length);
    return [...new Set(found)].filter((each) => foldPath(each) !== foldPath(path));
  }

  /** The same for a file that may be a page's. */
  earlierFilesOf(file: FilePath): FilePath[] {
    return this.earlierPathsOf(withoutPageExtension(file)).map((path) => filePath(path + pageExtensionOf(file)));
  }

  /** Where all the moves, one after another, take a file that may be a page's. */
  laterFileOf(file: FilePath): FilePath {
    const follow = (path: string, start: number): string => {
      const move = movesOver(path, this.#departures).findLast(({ number }) => number >= start);
      return move ? follow(withPrefix(path, move.from, move.to), move.number + 1) : path;
    };
    return filePath(follow(withoutPageExtension(file), 0) + pageExtensionOf(file));
  }

  /** Whether one of the moves took a file from one path to the other. */
  tookFile(from: FilePath, to: FilePath): boolean {
    const [old, now] = [withoutPageExtension(from), foldPath(withoutPageExtension(to))];
    return movesOver(old, this.#departures).some((move) => foldPath(withPrefix(old, move.from, move.to)) === now);
  }

  /** The moves that `other` lacks, in order. */
  without(other: MoveLog): MoveLog {
    const known = groupBy(other.moves, (move) => JSON.stringify(move));
    return new MoveLog(this.moves.filter((move) => !known.get(JSON.stringify(move))?.pop()));
  }
}

/** Newest first. */
function movesOver(path: string, byPath: ReadonlyMap<PathKey, readonly Numbered[]>): Numbered[] {
  const key = foldPath(path);
  const above = foldersAbove(key).flatMap((folder) => byPath.get(folder) ?? []);
  return [...(byPath.get(key) ?? []), ...above.filter(({ of }) => of === "tree")].sort((a, b) => b.number - a.number);
}

/** A path at or below `old`, in any spelling of that, once `old` is called `now`. */
export function withPrefix<Path extends string>(path: Path, old: string, now: string): Path {
  return [now, ...path.split("/").slice(old.split("/").length)].join("/") as Path;
}
