// A stored page is a heading, which is one line of JSON that lists its segments, and then the bytes of those segments.

import { EVERYONE } from "../acl/guard-table.js";

/** A name that a slot may show, with the guard of those who are shown it. */
export type ListedName = { readonly name: string; readonly guard: number };

/** A place that the worker fills for each visitor. A slot such as `backlinks` comes with names to list. With no `when`, it is for all. */
export type SlotEntry = { readonly slot: string; readonly listed?: readonly ListedName[]; readonly when?: number };

/** What the heading says of a segment. */
export type SegmentEntry = SlotEntry | { readonly guard: number; readonly length: number };

type DecodedSegment = SlotEntry | { readonly guard: number; readonly bytes: Uint8Array };

/** A bare number is a length of bytes for everyone, and a bare string is a slot that lists nothing. */
type StoredSegment =
  | number
  | readonly [guard: number, length: number]
  | string
  | {
      readonly slot: string;
      readonly pages?: readonly (readonly [name: string, guard: number])[];
      readonly when?: number;
    };

export function encodeHeading(segments: readonly SegmentEntry[]): string {
  const stored = segments.map((segment): StoredSegment => {
    if ("guard" in segment) return segment.guard === EVERYONE ? segment.length : [segment.guard, segment.length];
    const { slot, listed, when } = segment;
    return listed || when !== undefined ? { slot, pages: listed?.map(({ name, guard }) => [name, guard]), when } : slot;
  });
  return `${JSON.stringify(stored)}\n`;
}

/** The segments share the memory of `bytes`. */
export function decodeSegments(bytes: Uint8Array): DecodedSegment[] {
  let position = bytes.indexOf("\n".charCodeAt(0)) + 1;
  const stored: StoredSegment[] = JSON.parse(new TextDecoder().decode(bytes.subarray(0, position)));
  const take = (guard: number, length: number): DecodedSegment => {
    position += length;
    return { guard, bytes: bytes.subarray(position - length, position) };
  };
  const segments = stored.map((segment): DecodedSegment => {
    if (typeof segment === "string") return { slot: segment };
    if (typeof segment === "number") return take(EVERYONE, segment);
    if (!("slot" in segment)) return take(...segment);
    return { slot: segment.slot, listed: segment.pages?.map(([name, guard]) => ({ name, guard })), when: segment.when };
  });
  if (position !== bytes.length) throw new Error("a stored page is damaged");
  return segments;
}
