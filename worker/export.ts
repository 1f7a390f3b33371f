// The worker's entry for `gatefold export`, which calls it in its own process, so that hidden pages never reach a
// disk or a port.

import { MEBIBYTE } from "../src/base/bytes.js";
import { required } from "../src/base/invariant.js";
import type { OpenSite } from "../src/format/export-protocol.js";
import { listedPerson } from "./auth/signed-in-user.js";
import { withViewer } from "./context.js";
import type { Env } from "./env.js";
import { readRequestPath } from "./request-path.js";
import { sendThemeFile } from "./routes/file.js";
import { serveReading } from "./routes/reading.js";
import { notFound } from "./routes/refusal.js";
import { Build } from "./site.js";
import { themeFileAt } from "./visible/file.js";

const MAX_HELD_BYTES = 4 * MEBIBYTE;

// The one API of workerd's that these routes use and Node lacks. It only sets a header.
Object.assign(globalThis, {
  FixedLengthStream: class extends TransformStream {
    constructor(_length: number) {
      super();
    }
  },
});

export const openSite: OpenSite = (manifest, assets, name, time) => {
  // A static host has no editor. Nor has it anyone to ask for access, so there is no refusal to explain.
  const site = new Build({ ...manifest, editing: undefined, site: { ...manifest.site, refuse: "hide" } }).at(time);
  const user = name === null ? undefined : site.user(name);
  const viewer = site.viewer(user ? listedPerson(user, "password") : null);
  // It honours Range, since Node's streams lack the reader with which the worker skips bytes.
  const fetch = async (url: string, { headers }: { headers: { Range: string } }): Promise<Response> => {
    const chunks = required(assets.get(url.slice(url.lastIndexOf("/") + 1)), "an asset")();
    const [first = 0, last = 0] = headers.Range.match(/\d+/g)?.map(Number) ?? [];
    const init = { status: 206, headers: { "Content-Range": `bytes ${first}-${last}/*` } };
    return new Response(streamOf(within(chunks, first, last + 1)), init);
  };
  const env = { ASSETS: { fetch } } as unknown as Env;
  const answer = async (address: string): Promise<Response> => {
    const url = new URL(address, "http://export.invalid");
    const client = { address: "", origin: "" };
    const context = {
      ...withViewer({ request: new Request(url), url, env, site, client }, viewer),
      exporting: true,
    } as const;
    const path = readRequestPath(url, site.basePath);
    const themeFile = path && themeFileAt(context, path.key);
    if (themeFile) return sendThemeFile(context, themeFile);
    return path ? serveReading(context, path) : notFound(context);
  };
  return async (address) => {
    const response = await answer(address);
    const isFile = response.headers.has("Accept-Ranges");
    const isLarge = isFile && Number(response.headers.get("Content-Length")) > MAX_HELD_BYTES;
    if (isLarge) await response.body?.cancel();
    async function* stream(): AsyncIterable<Uint8Array> {
      yield* required((await answer(address)).body, "a file's bytes");
    }
    return {
      status: response.status,
      // An attachment may be HTML too.
      isPage: !isFile && /^text\/html/.test(response.headers.get("Content-Type") ?? ""),
      location: response.headers.get("Location"),
      ...(isLarge ? { bytes: new Uint8Array(), stream } : { bytes: new Uint8Array(await response.arrayBuffer()) }),
    };
  };
};

function* within(chunks: Iterable<Uint8Array>, start: number, end: number): Generator<Uint8Array> {
  let position = 0;
  for (const chunk of chunks) {
    const wanted = chunk.subarray(Math.max(0, start - position), Math.max(0, end - position));
    position += chunk.length;
    if (wanted.length > 0) yield wanted;
  }
}

function streamOf(chunks: Iterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const next = iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void iterator.return?.(),
  });
}
