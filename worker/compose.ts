import { foldersAbove, inFolder } from "../src/acl/names.js";
import type { PageEntry, Span } from "../src/build/manifest.js";
import { escapeHtml } from "../src/markdown/escape.js";
import { safeNext } from "./request-path.js";
import { readParts } from "./storage.js";
import type { Visit } from "./visit.js";

/** What fills each slot: text, which is escaped, or HTML that is already safe. */
export type Slots = Readonly<Record<string, string | { readonly html: string }>>;

const encoder = new TextEncoder();

export function spanOf([, , asset, offset, length]: readonly [string, number, ...Span, ...unknown[]]): Span {
  return [asset, offset, length];
}

/** The bytes of a stored page as this visitor gets them. `pageKey` picks the sidebar and footer. */
export async function compose(visit: Visit, span: Span, slots: Slots, pageKey = ""): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  for (const part of await readParts(visit, span)) {
    if (part instanceof Uint8Array) chunks.push(part);
    else if ("slot" in part) for (const chunk of await fill(visit, part.slot, slots, pageKey)) chunks.push(chunk);
    else if (visit.viewer.passes(part.guard)) chunks.push(part.bytes);
  }
  return chunks;
}

async function fill(visit: Visit, slot: string, slots: Slots, pageKey: string): Promise<Uint8Array[]> {
  const { site, viewer } = visit;
  if (slot === "account" && !Object.hasOwn(slots, slot)) {
    return compose(visit, site.manifest.views[viewer.user ? "signed-in" : "signed-out"], { account: "" });
  }
  if (slot === "sidebar" || slot === "footer") {
    const aside = nearestAside(visit, `_${slot}`, pageKey);
    return aside ? compose(visit, spanOf(aside), {}) : [];
  }
  const value = Object.hasOwn(slots, slot) ? slots[slot] : commonSlot(visit, slot);
  return value ? [encoder.encode(typeof value === "string" ? escapeHtml(value) : value.html)] : [];
}

function commonSlot(visit: Visit, slot: string): string | undefined {
  if (slot === "name") return visit.viewer.user?.displayName;
  return slot === "sign_in_url" ? signInUrl(visit) : undefined;
}

/** One that the visitor may not read is passed over, as if it were not there. */
function nearestAside({ site, viewer }: Visit, name: string, pageKey: string): PageEntry | undefined {
  return foldersAbove(pageKey)
    .map((folder) => site.asides.get(inFolder(folder, name)))
    .find((aside) => aside && site.allows(viewer, aside));
}

export function signInUrl({ site, url }: Visit): string {
  return `${site.basePath}/-/login?next=${encodeURIComponent(safeNext(url.pathname + url.search, site.basePath))}`;
}
