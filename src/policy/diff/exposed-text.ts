import { anyOf } from "../../acl/guard.js";
import { fromNowOn } from "../../base/time-window.js";
import { AccessGains } from "../access-gains.js";
import type { Snapshot } from "../snapshot.js";
import { type Exposure, findExposures } from "../text/exposures.js";
import type { TextPiece } from "../text/pieces.js";
import { TextReaders } from "../text/readers.js";
import { type OutsideFiles, TextChange } from "../text/text-change.js";
import type { TreeDiff } from "../tree-diff.js";
import type { Pair } from "./pairs.js";

type Sides = { readonly base: Snapshot; readonly head: Snapshot; readonly changes: TreeDiff };

/** A passage for each text that gains readers in another place, unless one of `listed` already says so. */
export async function exposedPassages(
  { base, head, changes }: Sides,
  outside: OutsideFiles,
  listed: readonly Pair[],
  now: number,
): Promise<Pair[]> {
  const exposures = findExposures({
    change: new TextChange(base, head, changes, outside),
    gains: new AccessGains(base, head, fromNowOn(now)),
    before: await TextReaders.of(base),
    after: await TextReaders.of(head),
    isKnown: () => true,
    isCloned: () => true,
  });
  const keyOf = (from: ItemPlace, to: ItemPlace): string => JSON.stringify([from.name, from.line, to.name, to.line]);
  const kept = new Set(listed.flatMap(({ item }) => (item.status === "kept" ? [keyOf(item.was ?? item, item)] : [])));
  const isListed = ({ source, target }: Exposure): boolean =>
    source.page
      ? ["page", "section"].includes(source.kind) && kept.has(keyOf(placeOf(source), placeOf(target)))
      : source.kind !== "outside" && changes.oldPath(target.file) === source.file;

  const pairs = exposures
    .filter((exposure) => !isListed(exposure))
    .map(
      ({ source, target, before, after }): Pair => ({
        item: {
          kind: "passage",
          ...placeOf(target),
          status: "kept",
          was: placeOf(source),
          source: { kind: source.kind, file: source.file },
        },
        before: { read: before },
        // Nobody loses text by a copy of it.
        after: { read: anyOf([before, after]) },
      }),
    );
  return [...new Map(pairs.map((pair) => [JSON.stringify(pair.item), pair])).values()];
}

type ItemPlace = { readonly name: string; readonly line?: number };

function placeOf({ kind, file, line, page }: TextPiece): ItemPlace {
  if (page?.file !== file) return { name: file };
  return kind === "page" ? { name: page.name } : { name: page.name, line };
}
