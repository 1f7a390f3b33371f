import { html, unescapeHtml } from "../../base/html.js";
import { decodeOrKeep } from "../../base/url.js";
import type { FetchPath, StreamedFile } from "../../format/export-protocol.js";

export type ExportedFiles = Map<string, Uint8Array | string | StreamedFile>;

/** In HTML that Gatefold wrote, the quotes of an author's text are escaped, so this finds only attributes. */
const HREF = / href="([^"#]*)/g;
/** A long list, sitemap or llms.txt comes in numbered parts. */
const NEXT_PART = /\/(sitemap|llms)\.(xml|txt)\?page=(\d+)/g;

/**
 * Saves each of `seeds` and all that they link to. Nothing is asked for that the visitor was not shown, so not even
 * a file's name can come from something hidden.
 */
export async function crawl(
  fetchPath: FetchPath,
  basePath: string,
  seeds: readonly string[],
  progress: (done: number, total: number) => void,
): Promise<ExportedFiles> {
  const files: ExportedFiles = new Map();
  const redirects: ExportedFiles = new Map();
  const queue = new Set(seeds);
  let done = 0;
  for (const address of queue) {
    progress(done++, queue.size);
    const [path = "", part] = address.split("?page=");
    const name = decodeOrKeep(path.slice(basePath.length + 1));
    const { status, isPage, location, bytes, stream } = await fetchPath(address);
    if (location !== null) {
      if (location.startsWith("/")) queue.add(location.replace(/#.*/s, ""));
      // A host that ignores letter case would store such a redirect over the page itself.
      if (location.toLowerCase().replace(/\/$/, "") !== path.toLowerCase().replace(/\/$/, "") && isPlainPath(name)) {
        redirects.set(/\.html?$/.test(name) ? name : indexOf(name), redirectHtml(location));
      }
    } else if (status === 200 && isPage) {
      const page = new TextDecoder().decode(bytes).replace(HREF, (whole, written: string) => {
        const href = unescapeHtml(written);
        const number = /^\?page=(\d+)$/.exec(href)?.[1];
        if (number !== undefined) queue.add(number === "1" ? path : path + href);
        else if (href.startsWith(`${basePath}/`) && !/^\/\/|\?/.test(href)) queue.add(href);
        return number === undefined ? whole : html` href="${partPath(path, number)}`.text;
      });
      files.set(indexOf(part === undefined ? name : partPath(name, part)), page);
    } else if (status === 200 && /^(sitemap\.xml|llms\.txt)$/.test(name)) {
      const text = new TextDecoder()
        .decode(bytes)
        .replace(NEXT_PART, (whole, stem: string, type: string, number: string) => {
          queue.add(basePath + whole);
          return `/-/${stem}-${number}.${type}`;
        });
      files.set(part === undefined ? name : `-/${name.replace(".", `-${part}.`)}`, text);
    } else if (status === 200) files.set(name, stream ?? bytes);
  }
  // `/Page/index.html` redirects to `/Page`, which is stored under that very name.
  return new Map([...redirects, ...files]);
}

/** A static host ignores the query, so each further page of a list gets a path. */
function partPath(path: string, number: string): string {
  return number === "1" ? path : `${path}${path === "" || path.endsWith("/") ? "" : "/"}-/${number}`;
}

/** Every static host serves `Page/index.html` for `/Page`. */
function indexOf(name: string): string {
  return name === "" ? "index.html" : `${name.replace(/\/$/, "")}/index.html`;
}

/** A link or an alias can be spelt in any way, and must not name a file outside the export or one of git's. */
function isPlainPath(name: string): boolean {
  return name.split("/").every((step) => /^[^.\\\p{Cc}][^\\\p{Cc}]{0,199}$/u.test(step));
}

function redirectHtml(url: string): string {
  return html`<!doctype html>\n
    <meta charset="utf-8">\n
    <meta http-equiv="refresh" content="0; url=${url}">\n
    <title>${url}</title>\n
    <a href="${url}">${url}</a>\n`.text;
}
