// Reads the build's assets. Nothing here checks who is asking.

import { concatUint8Arrays } from "uint8array-extras";
import { entryOf } from "../../src/base/collections.js";
import type { FileRange } from "../../src/format/file-parts.js";
import type { Span } from "../../src/format/manifest.js";
import type { ManifestIndex } from "../../src/format/manifest-index.js";
import { Cache } from "../cache.js";
import type { Env, EnvWithAssets } from "../env.js";
import { reportFault } from "../fault.js";

const BLOCK_BYTES = 256 * 1024;

export type AssetSource = { readonly env: Env; readonly index: ManifestIndex };

type Ranges = readonly Pick<FileRange, "span">[];

type Decoding<Value> = [
  decode: (bytes: Uint8Array) => Value,
  /** What the decoded value takes beyond the length of its bytes. */
  extraBytes?: (value: Value, length: number) => number,
];

/** Reads spans whole and caches what `decode` makes of them. */
export function cachedReader<Value>(
  ...decoding: Decoding<Value>
): (source: AssetSource, span: Span) => Value | Promise<Value> {
  const read = cachedRangesReader(...decoding);
  return (source, span) => read(source, [{ span }]);
}

/** The same for what may be split into parts. Asset keys are made from content, so an entry holds for any build. */
export function cachedRangesReader<Value>(
  ...[decode, extraBytes]: Decoding<Value>
): (source: AssetSource, ranges: Ranges) => Value | Promise<Value> {
  const cache = new Cache<Value>("stored");
  const load = async (source: AssetSource, ranges: Ranges, key: string): Promise<Value> => {
    const parts: Uint8Array[] = [];
    for (const { span } of ranges) parts.push(await readSpan(source, span));
    const bytes = parts.length === 1 ? entryOf(parts, 0) : concatUint8Arrays(parts);
    const value = decode(bytes);
    return cache.set(key, value, bytes.length + (extraBytes?.(value, bytes.length) ?? 0));
  };
  return (source, ranges) => {
    const { assets } = source.index.manifest;
    const key = ranges
      .map(({ span: [asset, offset, length] }) => `${entryOf(assets, asset)}:${offset}:${length}`)
      .join();
    return cache.get(key) ?? load(source, ranges, key);
  };
}

/** For a table that is needed too seldom to cache. */
export async function readJson<Table>(source: AssetSource, span: Span): Promise<Table> {
  return JSON.parse(new TextDecoder().decode(await readSpan(source, span)));
}

async function readSpan(source: AssetSource, span: Span): Promise<Uint8Array> {
  const [, , length] = span;
  if (length === 0) return new Uint8Array();
  const { body, isExact } = await openAt(source, span);
  if (isExact) return whole(new Uint8Array(await new Response(body).arrayBuffer()), length);
  const reader = body.getReader({ mode: "byob" });
  const bytes = await fill(reader, new Uint8Array(length));
  await reader.cancel();
  return bytes;
}

/** Streams exactly these ranges' bytes. Each asset but the first is fetched only when the visitor has come to it. */
export async function openRanges(source: AssetSource, ranges: readonly FileRange[]): Promise<ReadableStream | null> {
  const [first, ...others] = ranges;
  if (!first) return null;
  // Opened before the answer starts, so that a fault here still refuses the request.
  const opened = await openAt(source, first.span);
  const { readable, writable } = new FixedLengthStream(ranges.reduce((sum, { span: [, , length] }) => sum + length, 0));
  const sendAll = async (): Promise<void> => {
    await send(opened, first, writable);
    for (const range of others) await send(await openAt(source, range.span).catch(logAndRethrow), range, writable);
    await writable.close();
  };
  // Also where a visitor stops a download. After a fault, the answer ends short of its Content-Length.
  sendAll().catch((error: unknown) => writable.abort(error).catch(() => {}));
  return readable;
}

function logAndRethrow(error: unknown): never {
  reportFault(error);
  throw error;
}

/** An asset's bytes from the start of a span. With `isExact` they end where it does, and else where the asset does. */
type OpenAsset = { readonly body: ReadableStream; readonly isExact: boolean };

/** Nothing of the visitor's request reaches storage, and no header from storage reaches the visitor. */
async function openAt({ env, index }: AssetSource, [asset, offset, length]: Span): Promise<OpenAsset> {
  const range = `${offset}-${offset + length - 1}`;
  const url = `http://assets.invalid/${entryOf(index.manifest.assets, asset)}`;
  const init = { headers: { Range: `bytes=${range}` }, redirect: "manual" };
  const { status, headers, body } = await (env as EnvWithAssets).ASSETS.fetch(url, init);
  const isExact = status === 206 && headers.get("Content-Range")?.startsWith(`bytes ${range}/`) === true;
  if (!body || !(isExact || status === 200)) throw new Error(`storage answered ${status}`);
  // Cloudflare's binding ignores Range and sends the whole file.
  if (!isExact && offset > 0) await readBlocks(body, offset);
  return { body, isExact };
}

async function send({ body, isExact }: OpenAsset, { span, endsAsset }: FileRange, to: WritableStream): Promise<void> {
  // The runtime pipes between its own streams with no script running, and only scripts' time counts as CPU time.
  if (isExact || endsAsset) return body.pipeTo(to, { preventClose: true });
  const [, , length] = span;
  const writer = to.getWriter();
  await readBlocks(body, length, (block) => writer.write(block)).finally(() => writer.releaseLock());
  await body.cancel();
}

/** Takes `length` bytes from a stream, and leaves it unlocked. A block's memory is used again once `use` is done. */
async function readBlocks(body: ReadableStream, length: number, use?: (block: Uint8Array) => unknown): Promise<void> {
  const reader = body.getReader({ mode: "byob" });
  let block: Uint8Array = new Uint8Array(Math.min(length, BLOCK_BYTES));
  for (let left = length; left > 0; left -= block.length) {
    block = await fill(reader, block.subarray(0, left));
    await use?.(block);
  }
  reader.releaseLock();
}

/** One read, where a default reader would wake the script for every 4 KiB. It takes `buffer` over. */
async function fill(reader: ReadableStreamBYOBReader, buffer: Uint8Array): Promise<Uint8Array> {
  const { length } = buffer;
  return whole((await reader.readAtLeast(length, buffer)).value, length);
}

function whole(bytes: Uint8Array | undefined, length: number): Uint8Array {
  if (bytes?.length !== length) throw new Error("an asset is shorter than the manifest says");
  return bytes;
}
