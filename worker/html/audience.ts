import { type Fill, html, joinHtml } from "../../src/base/html.js";
import type { PathKey } from "../../src/base/paths.js";
import { badgeHtml, sentenceHtml } from "../../src/base/wording.js";
import type { RouteContext } from "../context.js";
import type { VisibleSlot } from "../visible/segments.js";

/** A name this short, such as `hr`, is shown in capitals. */
const INITIALS = 2;

/**
 * The label of a page that is narrower than the site. The slot lists those of its groups that the visitor is in. The
 * label never says "only", since that would tell whether the page has other readers.
 */
export function audienceGroupsHtml({ site: { say } }: RouteContext, _key: PathKey, slot: VisibleSlot): Fill {
  const names = [...slot.listed()]
    .sort()
    .map((name) => html`<bdi${name.length <= INITIALS && html` class="initials"`}>${name}</bdi>`);
  const text = names.length > 0 ? sentenceHtml(say("for_groups"), { names: joinHtml(names, ", ") }) : say("restricted");
  return badgeHtml("restricted", text, say("restricted_hint"));
}
