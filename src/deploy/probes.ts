import { admits } from "../acl/guard.js";
import { entryOf } from "../base/collections.js";
import { foldPath, type PathKey } from "../base/paths.js";
import { pagePath } from "../base/url.js";
import type { Manifest, Span } from "../format/manifest.js";
import { unpackFile } from "../format/manifest.js";
import { ManifestIndex } from "../format/manifest-index.js";

/** Each probe counts against the free plan's daily requests. */
const MAX_RESTRICTED = 200;
const MAX_ASSETS = 10;
const NEVER_SERVED = ["manifest.json", "worker.js", "deploy/worker.js", "_users.yml", "gatefold.yml"];

/** Paths below the wiki's address, before percent-encoding. */
type Probes = {
  /** Pages and attachments that a signed-out visitor may not read: all of them, or a sample. */
  readonly restricted: readonly string[];
  readonly restrictedTotal: number;
  /** Asset keys and the build's own files. */
  readonly internal: readonly string[];
  /** What a signed-out visitor may read, folded. */
  readonly open: ReadonlySet<PathKey>;
};

type Item = { readonly path: string; readonly guard: number; readonly span: Span };

export function probesOf(manifest: Manifest, time = Date.now()): Probes {
  const index = ManifestIndex.of(manifest);
  const anonymous = index.membership.principalsOf(null, [], time);
  const isOpen = ({ guard }: Item): boolean => admits(index.guardAt(guard), anonymous);

  const pages = manifest.pages.map((_, number): Item => {
    const { name, span } = index.pageAt(number);
    return { path: pagePath(name), guard: index.readGuardOfPage(number), span };
  });
  const files = manifest.files.map(unpackFile);
  const open = new Set([...pages, ...files].filter(isOpen).map(({ path }) => foldPath(path)));
  const closed = [pages, files].map((items) => items.filter((item) => !isOpen(item)));
  const restricted = sample(closed);

  const keys = new Set([...restricted.map(({ span: [asset] }) => entryOf(manifest.assets, asset)), ...manifest.assets]);
  const byKey = [...keys].slice(0, MAX_ASSETS).flatMap((key) => [key, `assets/${key}`]);
  return {
    restricted: restricted.map(({ path }) => path),
    restrictedTotal: closed.flat().length,
    // A wiki may well attach a manifest.json of its own.
    internal: [...NEVER_SERVED, ...byKey].filter((path) => !open.has(foldPath(path))),
    open,
  };
}

/** Takes from each kind and each guard in turn, so that one large folder does not crowd out the rest. */
function sample(kinds: readonly (readonly Item[])[]): Item[] {
  const ranked = kinds.flatMap((items) => {
    const seen = new Map<number, number>();
    return items.map((item) => {
      const rank = seen.get(item.guard) ?? 0;
      seen.set(item.guard, rank + 1);
      return { item, rank };
    });
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_RESTRICTED)
    .map(({ item }) => item);
}
