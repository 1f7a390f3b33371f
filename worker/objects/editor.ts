import { DurableObject } from "cloudflare:workers";
import { entryOf } from "../../src/base/collections.js";
import type { OpenEditor } from "../../src/format/editor-protocol.js";
import type { Span } from "../../src/format/manifest.js";
import type { EnvWithAssets } from "../env.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import { currentSite } from "../unfiltered/current-site.js";

// A second import of the manifest would put a second copy of it in the deployed script.
const { manifest } = currentSite()[UNFILTERED].index;

/** Runs the editor on Cloudflare, where an object has 30 s of CPU and the worker 10 ms. It stores only a note of the last forms. */
export class Editor extends DurableObject<EnvWithAssets> {
  #service: Promise<ReturnType<OpenEditor>> | undefined;

  override async fetch(request: Request): Promise<Response> {
    const { storage } = this.ctx;
    const note = { read: () => storage.get<string>("note"), write: (text: string) => storage.put("note", text) };
    this.#service ??= import("gatefold:editor").then(({ openEditor }) =>
      openEditor(manifest, this.env.GATEFOLD_EDITING_SECRET, (span) => this.#read(span), console.error, note),
    );
    const message = new Uint8Array(await request.arrayBuffer());
    return Response.json(await (await this.#service).answer(message));
  }

  async #read([asset, offset, length]: Span): Promise<Uint8Array> {
    const response = await this.env.ASSETS.fetch(`http://assets.invalid/${entryOf(manifest.assets, asset)}`);
    if (response.status !== 200) throw new Error(`storage answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer(), offset, length);
  }
}
