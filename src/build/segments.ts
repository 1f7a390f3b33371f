import { allOf, type Guard } from "../acl/guard.js";
import { EVERYONE, type GuardTable, NOBODY } from "../acl/guard-table.js";
import type { StoredSegment } from "./manifest.js";

/** A page that the worker may list, and who is shown it. */
export type Listed = { readonly name: string; readonly when: Guard };

/** Text for every reader of the page, text for some of them, or a gap that the worker fills. */
export type Segment =
  | string
  | { readonly guard: Guard; readonly html: string }
  | { readonly slot: string; readonly pages?: readonly Listed[] };

/** How a layout marks a slot. No author's text can hold a NUL. */
export function slot(name: string): string {
  return `\0${name}\0`;
}

/** The same segments, for only those whom `guard` admits. Null admits all. */
export function onlyFor(guard: Guard | null, segments: readonly Segment[]): readonly Segment[] {
  if (!guard) return segments;
  return segments.map((segment) => {
    if (typeof segment === "string") return { guard, html: segment };
    if ("slot" in segment) throw new Error("a slot cannot be guarded");
    return { guard: allOf([guard, segment.guard]), html: segment.html };
  });
}

export type Fills = Readonly<Record<string, readonly Segment[]>>;

/** Splits a rendered layout at its slots, and fills those that the build can. */
export function fillLayout(layout: string, fills: Fills): Segment[] {
  return layout.split("\0").flatMap((piece, index) => (index % 2 === 0 ? piece : (fills[piece] ?? { slot: piece })));
}

export function encodeSegments(segments: readonly Segment[], guards: GuardTable): Buffer {
  const stored: StoredSegment[] = [];
  let body = "";
  let run = { guard: EVERYONE, length: 0 };
  const endRun = (guard: number): void => {
    if (run.length > 0) stored.push(run.guard === EVERYONE ? run.length : [run.guard, run.length]);
    run = { guard, length: 0 };
  };
  for (const segment of segments) {
    if (typeof segment !== "string" && "slot" in segment) {
      endRun(EVERYONE);
      const pages = segment.pages?.map(({ name, when }) => [name, guards.add(when)] as const);
      stored.push(pages ? { slot: segment.slot, pages } : segment.slot);
      continue;
    }
    const [guard, html] = typeof segment === "string" ? [EVERYONE, segment] : [guards.add(segment.guard), segment.html];
    if (guard === NOBODY || html === "") continue;
    if (guard !== run.guard) endRun(guard);
    // Made well-formed first: two lone surrogates that met in `body` would change its length.
    const text = html.replace(/\p{Cs}/gu, "\ufffd");
    run.length += Buffer.byteLength(text);
    body += text;
  }
  endRun(EVERYONE);
  return Buffer.from(`${JSON.stringify(stored)}\n${body}`);
}
