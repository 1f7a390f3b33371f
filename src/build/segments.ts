import type { Guard } from "../acl/guard.js";
import { EVERYONE, type GuardTable, NOBODY } from "../acl/guard-table.js";
import type { StoredSegment } from "./manifest.js";

/** HTML for every reader of the page, HTML for some of them, or a gap that the worker fills. */
export type Segment = string | { readonly guard: Guard; readonly html: string } | { readonly slot: string };

/** How a layout marks a slot. No author's text can hold a NUL. */
export function slot(name: string): string {
  return `\0${name}\0`;
}

/** Splits a rendered layout at its slots, and fills those that the build can. */
export function fillLayout(layout: string, fills: Readonly<Record<string, readonly Segment[]>>): Segment[] {
  return layout.split("\0").flatMap((piece, index) => (index % 2 === 0 ? piece : (fills[piece] ?? { slot: piece })));
}

export function encodeSegments(segments: readonly Segment[], guards: GuardTable): Buffer {
  const stored: StoredSegment[] = [];
  let body = "";
  for (const segment of segments) {
    if (typeof segment !== "string" && "slot" in segment) {
      stored.push(segment.slot);
      continue;
    }
    const [guard, html] = typeof segment === "string" ? [EVERYONE, segment] : [guards.add(segment.guard), segment.html];
    if (guard === NOBODY || html === "") continue;
    const length = Buffer.byteLength(html);
    const last = stored.at(-1);
    if (guard !== EVERYONE) stored.push([guard, length]);
    else if (typeof last === "number") stored[stored.length - 1] = last + length;
    else stored.push(length);
    body += html;
  }
  return Buffer.from(`${JSON.stringify(stored)}\n${body}`);
}
