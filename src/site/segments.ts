import { allOf, type Guard } from "../acl/guard.js";
import { EVERYONE, type GuardTable, NOBODY } from "../acl/guard-table.js";
import { memoize } from "../base/collections.js";
import { encodeHeading, type SegmentEntry } from "../format/segments.js";
import type { ByteFunctions, LazyBytes } from "./assets.js";
import type { CachedHtml, CachedPage } from "./cached-page.js";

/** An item that the worker may list in a slot, by a page's or a comment's name, and who is shown it. */
export type SlotItem = { readonly name: string; readonly when: Guard };

/** HTML, at hand or in the cache. */
export type SegmentText = string | CachedHtml;

/** Text for every reader of the page, text for some of them, or a slot that the worker fills. */
export type Segment =
  | SegmentText
  | { readonly guard: Guard; readonly html: SegmentText }
  | { readonly slot: string; readonly items?: readonly SlotItem[]; readonly when?: Guard };

/** How a layout marks a slot. No author's text can hold a NUL. */
export function slot(name: string): string {
  return `\0${name}\0`;
}

function isText(segment: Segment): segment is SegmentText {
  return typeof segment === "string" || "kind" in segment;
}

/** The same segments, for only those whom `guard` admits. Null admits all. */
export function onlyFor(guard: Guard | null, segments: readonly Segment[]): readonly Segment[] {
  if (!guard) return segments;
  return segments.map((segment) => {
    if (isText(segment)) return { guard, html: segment };
    if ("slot" in segment) return { ...segment, when: segment.when ? allOf([guard, segment.when]) : guard };
    return { guard: allOf([guard, segment.guard]), html: segment.html };
  });
}

/** By the name of the slot. */
export type SlotContents = Readonly<Record<string, readonly Segment[]>>;

/** Fills the slots that the build can. `layout` is a rendered one, split at the marks of its slots. */
export function fillLayout(layout: readonly string[], contents: SlotContents): Segment[] {
  const segments: Segment[] = [];
  layout.forEach((piece, index) => {
    if (index % 2 === 0) segments.push(piece);
    else for (const segment of contents[piece] ?? [{ slot: piece }]) segments.push(segment);
  });
  return segments;
}

/** A page as it is stored: the heading that format/segments.ts describes, and then the bytes of its segments. */
export function encodeSegments(
  segments: readonly Segment[],
  guards: GuardTable,
  { utf8Length }: ByteFunctions,
): LazyBytes {
  const entries: SegmentEntry[] = [];
  const texts: SegmentText[] = [];
  let [runGuard, runLength, total, identity] = [EVERYONE, 0, 0, ""];
  // Neighbouring texts with the same guard are stored as one run.
  const endRun = (guard: number): void => {
    if (runLength > 0) entries.push({ guard: runGuard, length: runLength });
    total += runLength;
    [runGuard, runLength] = [guard, 0];
  };
  for (const segment of segments) {
    if (!isText(segment) && "slot" in segment) {
      endRun(EVERYONE);
      const listed = segment.items?.map(({ name, when }) => ({ name, guard: guards.add(when) }));
      entries.push({ slot: segment.slot, listed, when: segment.when && guards.add(segment.when) });
      continue;
    }
    const guard = isText(segment) ? EVERYONE : guards.add(segment.guard);
    const text = isText(segment) ? segment : segment.html;
    if (guard === NOBODY || text.length === 0) continue;
    if (guard !== runGuard) endRun(guard);
    texts.push(text);
    runLength += typeof text === "string" ? utf8Length(text) : text.length;
    identity += typeof text === "string" ? `\0"${text}` : `\0${text.page.digest} ${text.start} ${text.length}`;
  }
  endRun(EVERYONE);
  const heading = encodeHeading(entries);
  const length = utf8Length(heading) + total;
  return { length, identity: heading + identity, chunks: () => [join([heading, ...texts], length)] };
}

function join(texts: readonly SegmentText[], length: number): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(length);
  const bytesOf = memoize((page: CachedPage) => page.bytes());
  let position = 0;
  for (const text of texts) {
    if (typeof text === "string") position += encoder.encodeInto(text, bytes.subarray(position)).written;
    else {
      bytes.set(bytesOf(text.page).subarray(text.start, text.start + text.length), position);
      position += text.length;
    }
  }
  return bytes;
}
