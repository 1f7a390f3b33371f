// Puts a stored page together for one visitor, by filling its slots.

import { type Fill, type Html, html } from "../src/base/html.js";
import { foldersAbove, inFolder, type PathKey } from "../src/base/paths.js";
import type { RouteContext } from "./context.js";
import { commentFormHtml, commentToolsHtml } from "./edit/offers.js";
import { manageMenuHtml } from "./edit/site-actions.js";
import { actionsHtml } from "./html/actions.js";
import { audienceGroupsHtml } from "./html/audience.js";
import { backlinksHtml } from "./html/backlinks.js";
import { childrenHtml, neighboursHtml } from "./html/menu.js";
import { breadcrumbsHtml, sidebarHtml } from "./html/navigation.js";
import { signInUrl, TOP_KEY } from "./request-path.js";
import type { VisibleSegment, VisibleSlot } from "./visible/segments.js";

/** What a route puts in slots, by their names. `key` also says where in the wiki the page lies. */
export type Slots = Readonly<Record<string, string | Html>> & { readonly key?: PathKey };

/** Text is encoded only at the end, since each call of the encoder has a cost of its own. */
type Chunk = Uint8Array | string;

/** A sidebar, a footer or the account's box cannot hold another. */
const NOT_NESTED: Slots = { account: "", sidebar: "", footer: "" };

/** What any template may ask for. */
const COMMON_SLOTS = new Map<string, (context: RouteContext, key: PathKey, slot: VisibleSlot) => Fill>([
  ["name", ({ viewer }) => viewer.user?.displayName],
  ["sign_in_url", signInUrl],
  ["manage", manageMenuHtml],
  ["sidebar", sidebarHtml],
  ["neighbours", neighboursHtml],
  ["children", childrenHtml],
  ["breadcrumbs", breadcrumbsHtml],
  ["backlinks", backlinksHtml],
  ["actions", actionsHtml],
  ["audience_groups", audienceGroupsHtml],
  ["comment_form", commentFormHtml],
  ["comment_tools", commentToolsHtml],
  ["search_module", ({ site, exporting }) => exporting && `${site.basePath}/-/search/search.js`],
]);

const encoder = new TextEncoder();

export async function compose(
  context: RouteContext,
  segments: readonly VisibleSegment[],
  slots: Slots,
): Promise<Uint8Array> {
  const chunks: Chunk[] = [];
  let { outcome } = context;
  // A wiki's own template may have no slot for it.
  const hasOutcomeSlot = outcome && segments.some((each) => !(each instanceof Uint8Array) && each.name === "outcome");
  const append = async (stored: readonly VisibleSegment[], given: Slots): Promise<void> => {
    const { key = TOP_KEY } = given;
    for (const segment of stored) {
      if (outcome && !(segment instanceof Uint8Array) && segment.name === (hasOutcomeSlot ? "outcome" : "account")) {
        chunks.push(outcome.text);
        outcome = undefined;
      }
      if (segment instanceof Uint8Array) chunks.push(segment);
      else if (Object.hasOwn(given, segment.name)) chunks.push(html`${given[segment.name]}`.text);
      else {
        const nested = nestedIn(context, segment.name, key);
        if (nested) await append(await nested, NOT_NESTED);
        else chunks.push(html`${COMMON_SLOTS.get(segment.name)?.(context, key, segment)}`.text);
      }
    }
  };
  await append(segments, slots);
  return concatenate(chunks);
}

/** The segments that fill a slot, if it is filled by a stored view or by the nearest readable sidebar or footer. */
function nestedIn(
  { visible, viewer, exporting }: RouteContext,
  slot: string,
  key: PathKey,
): Promise<VisibleSegment[]> | undefined {
  if (slot === "account" && !exporting) return visible.view(viewer.user ? "signed-in" : "signed-out");
  if (slot !== "sidebar" && slot !== "footer") return undefined;
  return foldersAbove(key)
    .map((folder) => visible.aside(inFolder(folder, `_${slot}`)))
    .find(Boolean)
    ?.segments();
}

function concatenate(chunks: readonly Chunk[]): Uint8Array {
  const whole = new Uint8Array(
    chunks.reduce((sum, chunk) => sum + (typeof chunk === "string" ? maxBytesOf(chunk) : chunk.length), 0),
  );
  let position = 0;
  for (const chunk of chunks) {
    if (chunk.length === 0) continue;
    if (typeof chunk === "string") position += encoder.encodeInto(chunk, whole.subarray(position)).written;
    else {
      whole.set(chunk, position);
      position += chunk.length;
    }
  }
  return whole.subarray(0, position);
}

/** In UTF-8, one UTF-16 code unit takes at most three bytes. */
function maxBytesOf(text: string): number {
  return /[^\n -~]/.test(text) ? text.length * 3 : text.length;
}
