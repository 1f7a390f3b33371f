import { entryOf, firstAbove } from "../../base/collections.js";
import { type FilePath, foldPath, type PathKey, pageNameOf } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { RecordedEvent } from "../../format/audit-events.js";
import { roleOf } from "../../model/file-roles.js";
import { isOutside } from "../../model/path-map.js";
import type { LogStep, WikiLog } from "../../model/wiki-log.js";
import { Snapshot } from "../snapshot.js";
import { TreeDiff } from "../tree-diff.js";

const keyOf = (path: string): PathKey => foldPath(pageNameOf(path));

type Moment = Pick<LogStep, "revision" | "time">;

/** One page or attachment, through all its renames. */
export class PageNames {
  /** Its files, oldest first, by their paths in today's wiki. */
  readonly files: readonly FilePath[];
  /** The same, by their paths in the repository. */
  readonly stored: readonly FilePath[];
  readonly #stepOf: ReadonlyMap<string, number>;
  readonly #times: readonly number[];

  /** `paths` has its file in the repository at each step, whether or not that exists then, or null if the name is another page's. */
  private constructor(
    private readonly log: Pick<WikiLog, "paths"> & { readonly steps: readonly Moment[] },
    readonly paths: readonly (FilePath | null)[],
    private readonly vacated: readonly FilePath[] = [],
  ) {
    const { steps } = log;
    this.stored = paths.filter((path, index): path is FilePath => path !== null && path !== paths[index - 1]);
    this.files = this.stored.map((path) => this.#inWiki(path));
    this.#stepOf = new Map(steps.map(({ revision }, index) => [revision, index]));
    this.#times = steps.map(({ time }) => time);
  }

  /** The page that was the last to have this name. Undefined if no commit has one. */
  static find(log: WikiLog, typed: string): PageNames | undefined {
    const { steps } = log;
    const keys = [typed, decodeOrKeep(typed)].map((text) => keyOf(text.replace(/^\.?\//, "")));
    const isMeant = (path: FilePath): boolean =>
      keys.includes(keyOf(log.paths.inWiki(path))) && ["page", "attachment"].includes(roleOf(path));
    const start = steps.findLastIndex(({ added }) => added.some(isMeant));
    const named = steps[start]?.added.find(isMeant);
    if (named === undefined) return undefined;

    const paths: (FilePath | null)[] = steps.map(() => named);
    for (let [index, path] = [start + 1, named]; index < steps.length; index++) {
      if (entryOf(steps, index).removed.includes(path)) path = movesAt(log, index)?.newPath(path) ?? path;
      paths[index] = path;
    }
    for (let [index, path] = [start, named as FilePath | null]; index > 0; index--) {
      const { added, removed } = entryOf(steps, index);
      if (path !== null && added.includes(path)) path = movesAt(log, index)?.oldPath(path) ?? path;
      else if (path !== null && removed.includes(path) && movesAt(log, index)?.newPath(path)) path = null;
      paths[index - 1] = path;
    }
    return new PageNames(log, paths);
  }

  /**
   * From the commits that changed the page, oldest first, where there is no log of the whole wiki. Then it is not known
   * when a rename went live, so an earlier name that nothing has today counts at all times.
   */
  static along(steps: readonly (Moment & { readonly file: FilePath })[], { wiki, stored }: Snapshot): PageNames {
    const files = steps.map(({ file }) => file);
    return new PageNames(
      { steps, paths: wiki.paths },
      files,
      [...new Set(files)].filter((file) => !stored.has(file)),
    );
  }

  /** Whether it has this name now, and had another before. */
  isRenamedTo(page: string): boolean {
    return this.files.length > 1 && keyOf(this.files.at(-1) ?? "") === foldPath(page);
  }

  /** Its file under a revision, or else at a time. */
  fileAt(revision: string | null | undefined, time: number): FilePath | null {
    const step = this.#stepOf.get(revision ?? "") ?? Math.max(0, firstAbove(this.#times, time) - 1);
    return entryOf(this.paths, step);
  }

  /** Its latest name counts too, unless that was another page's then, since a rename may be served before it is committed. */
  isAbout({ page, revision, time }: RecordedEvent): boolean {
    const then = this.fileAt(revision, Date.parse(time));
    const files =
      then === null ? [] : [this.files.at(-1), ...[then, ...this.vacated].map((file) => this.#inWiki(file))];
    return page !== undefined && files.some((file) => file && keyOf(file) === foldPath(page));
  }

  /** A file that lies outside today's wiki keeps its own path. */
  #inWiki(stored: FilePath): FilePath {
    const path = this.log.paths.inWiki(stored);
    return isOutside(path) ? stored : path;
  }
}

/** By the repository's paths. Undefined for a step that cannot hold a move. */
function movesAt({ steps, treeAt }: WikiLog, index: number): Pick<TreeDiff, "newPath" | "oldPath"> | undefined {
  const { added, removed } = entryOf(steps, index);
  if (added.length === 0 || removed.length === 0) return undefined;
  const [before, after] = [index - 1, index].map((step) => treeAt(entryOf(steps, step)));
  if (!before || !after) return undefined;
  const [base, head] = [Snapshot.of(before), Snapshot.of(after)];
  const changes = new TreeDiff(base, head);
  const storedIn = ({ wiki }: Snapshot, path: FilePath | null): FilePath | null =>
    path && wiki.paths.inRepository(path);
  return {
    newPath: (from) => storedIn(head, changes.newPath(base.wiki.paths.inWiki(from))),
    oldPath: (to) => storedIn(base, changes.oldPath(head.wiki.paths.inWiki(to))),
  };
}
