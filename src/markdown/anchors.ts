// Which anchor of a page a link's fragment means.

import { slug } from "github-slugger";
import { foldName } from "../base/names.js";
import { encodeFragment } from "../base/url.js";
import type { Reference } from "./document.js";

/** The anchor that a fragment means: the one of `anchors` that it matches, else the id that such a heading would have. */
export function anchorFor({ fragment, syntax }: Reference, anchors: ReadonlyMap<string, string>): string {
  const typed = fragment.replace(/^user-content-/, "");
  const likely = typed.startsWith("^") ? typed : syntax === "wiki" ? slug(typed) : typed;
  const spellings = [likely, typed, foldName(likely), foldName(typed), slug(typed)];
  if (syntax === "wiki" && !typed.startsWith("^")) spellings.push(withoutSeparators(likely));
  return spellings.map((spelling) => anchors.get(spelling)).find(Boolean) ?? likely;
}

/** A reference's `#fragment`, for when the anchors of its target are unknown or hidden. "" if it has none. */
export function fragmentAsTyped(reference: Reference): string {
  return reference.fragment === "" ? "" : encodeFragment(anchorFor(reference, new Map()));
}

/** Obsidian links to the heading "Upper/lower" as `#Upper lower`. The space keeps this key apart from every id. */
function withoutSeparators(id: string): string {
  return ` ${id.replace(/[-_]/g, "")}`;
}

/** Anchors by their own spelling, by their folded one, and without their separators. */
export function indexAnchors(ids: readonly string[]): Map<string, string> {
  return new Map([
    ...ids.toReversed().map((id): [string, string] => [withoutSeparators(id), id]),
    ...ids.map((id): [string, string] => [foldName(id), id]),
    ...ids.map((id): [string, string] => [id, id]),
  ]);
}
