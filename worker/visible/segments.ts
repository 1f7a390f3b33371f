import { EVERYONE } from "../../src/acl/guard-table.js";
import { rangesOf } from "../../src/format/file-parts.js";
import type { Span } from "../../src/format/manifest.js";
import { decodeSegments, type ListedName, type SlotEntry } from "../../src/format/segments.js";
import { cachedRangesReader } from "../unfiltered/storage.js";
import type { Viewer } from "../viewer.js";
import type { Scope } from "./scope.js";

const SEGMENT_OVERHEAD_BYTES = 150;

export type VisibleSegment = Uint8Array | VisibleSlot;

export class VisibleSlot {
  readonly name: string;
  readonly #listed: readonly ListedName[];
  readonly #viewer: Viewer;

  constructor({ slot, listed = [] }: SlotEntry, viewer: Viewer) {
    this.name = slot;
    this.#listed = listed;
    this.#viewer = viewer;
  }

  /** The names that came with the slot and that the visitor is shown. */
  *listed(): Generator<string> {
    for (const { name, guard } of this.#listed) if (this.#viewer.passes(guard)) yield name;
  }
}

export const readSegments = cachedRangesReader(decodeSegments, (segments) =>
  segments.reduce(
    (sum, segment) => sum + SEGMENT_OVERHEAD_BYTES * (1 + (("slot" in segment && segment.listed?.length) || 0)),
    0,
  ),
);

/** A stored page, less the segments whose guards refuse the visitor. */
export async function visibleSegments(scope: Scope, span: Span): Promise<VisibleSegment[]> {
  const visible: VisibleSegment[] = [];
  for (const segment of await readSegments(scope, rangesOf(span))) {
    const isSlot = "slot" in segment;
    if (!scope.viewer.passes(isSlot ? (segment.when ?? EVERYONE) : segment.guard)) continue;
    visible.push(isSlot ? new VisibleSlot(segment, scope.viewer) : segment.bytes);
  }
  return visible;
}
