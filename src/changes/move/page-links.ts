import { ANYONE, allOf, type Guard } from "../../acl/guard.js";
import type { Hole, Reference } from "../../markdown/document.js";
import type { RenderOptions } from "../../markdown/options.js";
import type { Page } from "../../model/page.js";
import { isRoute } from "../../site/link-targets.js";
import type { RenderedPassage } from "../../site/passages.js";
import { filesNamedBy, propertiesOf, redirectIn } from "../../site/properties.js";
import type { SegmentText } from "../../site/segments.js";

/** `within` is the guard of the sections around it. */
export type PageLink = { readonly reference: Reference; readonly within: Guard };

/** Every reference of a page to another page or a file: in its front matter, its own text and its sections. */
export function linksOn(passage: RenderedPassage, options: RenderOptions): PageLink[] {
  const inFrontMatter = frontMatterLinksOf(passage.page, options);
  return [...inFrontMatter.map((reference) => ({ reference, within: ANYONE })), ...linksIn(passage, ANYONE)].filter(
    ({ reference: { target } }) => target !== "" && !isRoute(target),
  );
}

export function frontMatterLinksOf(page: Page, options: RenderOptions): Reference[] {
  return [
    ...filesNamedBy(page, options),
    ...[redirectIn(page, options) ?? []].flat(),
    ...referencesIn(propertiesOf(page, options)),
  ];
}

function linksIn({ rendered, source, sections }: RenderedPassage, within: Guard): PageLink[] {
  return [
    ...referencesIn(rendered.pieces).map((reference) => ({ reference, within })),
    ...sections.flatMap((section, index) => linksIn(section, allOf([within, source.sections[index]?.guard ?? ANYONE]))),
  ];
}

function referencesIn(pieces: readonly (SegmentText | Hole)[]): Reference[] {
  return pieces.flatMap((piece) => (typeof piece !== "string" && "reference" in piece ? piece.reference : []));
}
