import { escapeHtml, Html } from "../src/base/html.js";
import { foldersAbove, inFolder } from "../src/base/paths.js";
import type { PageEntry, Span, StoredList } from "../src/format/manifest.js";
import { actionsHtml } from "./actions.js";
import { backlinksHtml } from "./backlinks.js";
import type { VisitorContext } from "./context.js";
import { commentFormHtml, commentToolsHtml } from "./edit/offers.js";
import { breadcrumbsHtml, treeHtml } from "./navigation.js";
import { safeNext } from "./request-path.js";
import { readParts } from "./storage.js";

/** What fills each slot: text, which is escaped, or HTML that is already safe. */
export type Slots = Readonly<Record<string, string | Html>>;

/** Text stays text until the end, since each call of the encoder has a cost of its own. */
export type Chunk = Uint8Array | string;

const encoder = new TextEncoder();

export function spanOf([, , asset, offset, length]: readonly [string, number, ...Span, ...unknown[]]): Span {
  return [asset, offset, length];
}

/** The bytes of a stored page as this visitor gets them. The slot `key` says where in the wiki it stands. */
export async function compose(context: VisitorContext, span: Span, slots: Slots): Promise<Chunk[]> {
  const key = typeof slots.key === "string" ? slots.key : "";
  const chunks: Chunk[] = [];
  for (const part of await readParts(context, span)) {
    if (part instanceof Uint8Array) chunks.push(part);
    else if ("guard" in part) {
      if (context.viewer.passes(part.guard)) chunks.push(part.bytes);
    } else {
      const isGiven = Object.hasOwn(slots, part.slot);
      const inner = isGiven ? undefined : storedFilling(context, part.slot, key);
      if (inner)
        for (const chunk of await compose(context, inner, { account: "", sidebar: "", footer: "" })) chunks.push(chunk);
      const value = isGiven ? slots[part.slot] : !inner && COMMON_SLOTS.get(part.slot)?.(context, key, part);
      const html = value && (typeof value === "string" ? escapeHtml(value) : value.text);
      if (html) chunks.push(html);
    }
  }
  return chunks;
}

/** The view or the page that fills a slot, if one does. */
function storedFilling(context: VisitorContext, slot: string, key: string): Span | undefined {
  if (slot === "account" && !context.exporting)
    return context.site.manifest.views[context.viewer.user ? "signed-in" : "signed-out"];
  const aside = slot === "sidebar" || slot === "footer" ? nearestAside(context, `_${slot}`, key) : undefined;
  return aside && spanOf(aside);
}

type Filler = (context: VisitorContext, key: string, list: StoredList) => Slots[string] | undefined;

/** What any template may ask for. */
const COMMON_SLOTS: ReadonlyMap<string, Filler> = new Map<string, Filler>([
  ["name", ({ viewer }) => viewer.user?.displayName],
  ["sign_in_url", (context) => signInUrl(context)],
  ["sidebar", (context, key) => new Html(treeHtml(context, key))],
  ["breadcrumbs", (context, key) => new Html(breadcrumbsHtml(context, key))],
  ["backlinks", (context, key, list) => new Html(backlinksHtml(context, list, key))],
  ["actions", (context, key) => new Html(actionsHtml(context, key))],
  ["comment_form", (context, key) => new Html(commentFormHtml(context, key))],
  ["comment_tools", (context, key, list) => new Html(commentToolsHtml(context, key, list))],
  ["search_module", ({ site, exporting }) => exporting && `${site.basePath}/-/search/search.js`],
]);

/** One that the visitor may not read is passed over, as if it were not there. */
function nearestAside({ site, viewer }: VisitorContext, name: string, pageKey: string): PageEntry | undefined {
  if (site.asides.size === 0) return undefined;
  return foldersAbove(pageKey)
    .map((folder) => site.asides.get(inFolder(folder, name)))
    .find((aside) => aside && site.allows(viewer, aside));
}

export function signInUrl({ site, url }: VisitorContext): string {
  return `${site.basePath}/-/login?next=${encodeURIComponent(safeNext(url.pathname + url.search, site.basePath))}`;
}

export function concatenate(chunks: readonly Chunk[]): Uint8Array {
  const whole = new Uint8Array(
    chunks.reduce((sum, chunk) => sum + (typeof chunk === "string" ? mostBytes(chunk) : chunk.length), 0),
  );
  let position = 0;
  for (const chunk of chunks) {
    if (typeof chunk === "string") position += encoder.encodeInto(chunk, whole.subarray(position)).written;
    else {
      whole.set(chunk, position);
      position += chunk.length;
    }
  }
  return whole.subarray(0, position);
}

function mostBytes(text: string): number {
  return /[^\n -~]/.test(text) ? text.length * 3 : text.length;
}
