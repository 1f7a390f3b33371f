import { entryOf } from "../src/base/collections.js";
import type { Span, StoredList, StoredSegment } from "../src/format/manifest.js";
import { Cache } from "./cache.js";
import type { RequestContext } from "./context.js";

export type StoredPart = Uint8Array | { readonly guard: number; readonly bytes: Uint8Array } | StoredList;

const PART_OVERHEAD_BYTES = 150;

export type Reader<Value> = (context: RequestContext, span: Span) => Value | Promise<Value>;

/**
 * Reads spans whole and keeps what `decode` makes of them. Keys are made from content, so they hold for any build.
 * `extraBytes` is what the decoded value takes beyond the span's own length.
 */
export function cachedReader<Value>(
  decode: (bytes: Uint8Array) => Value,
  extraBytes?: (value: Value, length: number) => number,
): Reader<Value> {
  const shelf = new Cache<Value>("stored");
  const load = async (context: RequestContext, span: Span, key: string): Promise<Value> => {
    const body = await fetchSpan(context, span);
    const bytes = new Uint8Array(await new Response(body).arrayBuffer());
    if (bytes.length !== span[2]) throw new Error("an asset is shorter than the manifest says");
    const value = decode(bytes);
    return shelf.set(key, value, bytes.length + (extraBytes?.(value, bytes.length) ?? 0));
  };
  return (context, span) => {
    const key = `${entryOf(context.site.manifest.assets, span[0])}:${span[1]}:${span[2]}`;
    return shelf.get(key) ?? load(context, span, key);
  };
}

/** A stored page or view, cut into its segments. */
export const readParts: Reader<readonly StoredPart[]> = cachedReader(cutIntoParts, (parts) =>
  parts.reduce((sum, part) => sum + PART_OVERHEAD_BYTES * (1 + ("pages" in part ? part.pages.length : 0)), 0),
);

function cutIntoParts(bytes: Uint8Array): StoredPart[] {
  let position = bytes.indexOf("\n".charCodeAt(0)) + 1;
  const segments: StoredSegment[] = JSON.parse(new TextDecoder().decode(bytes.subarray(0, position)));
  const take = (length: number): Uint8Array => {
    position += length;
    return bytes.subarray(position - length, position);
  };
  const parts = segments.map((segment): StoredPart => {
    if (typeof segment === "string") return { slot: segment, pages: [] };
    if (typeof segment === "object" && "slot" in segment) return segment;
    return typeof segment === "number" ? take(segment) : { guard: segment[0], bytes: take(segment[1]) };
  });
  if (position !== bytes.length) throw new Error("a stored page is damaged");
  return parts;
}

/** Streams exactly a span's bytes. */
export async function openSpan(context: RequestContext, span: Span): Promise<ReadableStream | null> {
  return (await fetchSpan(context, span))?.pipeThrough(new FixedLengthStream(span[2])) ?? null;
}

/** The request is made afresh from the key, and no header of the answer is passed on. */
async function fetchSpan({ env, site }: RequestContext, [asset, offset, length]: Span): Promise<ReadableStream | null> {
  if (length === 0) return null;
  const range = `${offset}-${offset + length - 1}`;
  const response = await env.ASSETS.fetch(`http://assets.invalid/${entryOf(site.manifest.assets, asset)}`, {
    headers: { Range: `bytes=${range}` },
    redirect: "manual",
  });
  const isExact = response.status === 206 && response.headers.get("Content-Range")?.startsWith(`bytes ${range}/`);
  if (!response.body || !(isExact || response.status === 200)) throw new Error(`storage answered ${response.status}`);
  // Cloudflare's binding ignores Range and sends the whole file.
  return isExact ? response.body : slice(response.body, offset, length);
}

function slice(whole: ReadableStream<Uint8Array>, offset: number, length: number): ReadableStream<Uint8Array> {
  const reader = whole.getReader();
  let position = 0;
  return new ReadableStream({
    async pull(controller) {
      for (;;) {
        const { value } = await reader.read();
        if (!value) throw new Error("an asset is shorter than the manifest says");
        const wanted = value.subarray(Math.max(0, offset - position), offset + length - position);
        position += value.length;
        if (wanted.length > 0) controller.enqueue(wanted);
        if (position >= offset + length) {
          controller.close();
          return reader.cancel();
        }
        if (wanted.length > 0) return;
      }
    },
    cancel: () => reader.cancel(),
  });
}
