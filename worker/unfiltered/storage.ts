// Reads the build's assets. Nothing here checks who is asking.

import { entryOf } from "../../src/base/collections.js";
import type { Span } from "../../src/format/manifest.js";
import type { ManifestIndex } from "../../src/format/manifest-index.js";
import { Cache } from "../cache.js";
import type { Env, EnvWithAssets } from "../env.js";

export type AssetSource = { readonly env: Env; readonly index: ManifestIndex };

/**
 * Reads spans whole and caches what `decode` makes of them. Asset keys are made from content, so an entry holds for
 * any build. `extraBytes` is what the decoded value takes beyond the span's own length.
 */
export function cachedReader<Value>(
  decode: (bytes: Uint8Array) => Value,
  extraBytes?: (value: Value, length: number) => number,
): (source: AssetSource, span: Span) => Value | Promise<Value> {
  const cache = new Cache<Value>("stored");
  const load = async (source: AssetSource, span: Span, key: string): Promise<Value> => {
    const [, , length] = span;
    const bytes = new Uint8Array(await new Response(await fetchSpan(source, span)).arrayBuffer());
    if (bytes.length !== length) throw new Error("an asset is shorter than the manifest says");
    const value = decode(bytes);
    return cache.set(key, value, length + (extraBytes?.(value, length) ?? 0));
  };
  return (source, span) => {
    const [asset, offset, length] = span;
    const key = `${entryOf(source.index.manifest.assets, asset)}:${offset}:${length}`;
    return cache.get(key) ?? load(source, span, key);
  };
}

/** Streams exactly a span's bytes. */
export async function openSpan(source: AssetSource, span: Span): Promise<ReadableStream | null> {
  const [, , length] = span;
  return (await fetchSpan(source, span))?.pipeThrough(new FixedLengthStream(length)) ?? null;
}

/** Nothing of the visitor's request reaches storage, and no header from storage reaches the visitor. */
async function fetchSpan({ env, index }: AssetSource, [asset, offset, length]: Span): Promise<ReadableStream | null> {
  if (length === 0) return null;
  const range = `${offset}-${offset + length - 1}`;
  const url = `http://assets.invalid/${entryOf(index.manifest.assets, asset)}`;
  const headers = { Range: `bytes=${range}` };
  const response = await (env as EnvWithAssets).ASSETS.fetch(url, { headers, redirect: "manual" });
  const isExact = response.status === 206 && response.headers.get("Content-Range")?.startsWith(`bytes ${range}/`);
  if (!response.body || !(isExact || response.status === 200)) throw new Error(`storage answered ${response.status}`);
  // Cloudflare's binding ignores Range and sends the whole file.
  const isWhole = offset === 0 && response.headers.get("Content-Length") === String(length);
  return isExact || isWhole ? response.body : slice(response.body, offset, length);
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
