import { allOf, type Guard } from "../acl/guard.js";
import type { Report } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { type Hole, type LinkDefinitions, type Rendered, TooComplex } from "../markdown/document.js";
import { footnotesDefinedIn, withFootnotes } from "../markdown/footnotes.js";
import { type Lines, numberAt } from "../markdown/lines.js";
import type { Passage } from "../markdown/passages.js";
import type { Surroundings } from "../markdown/render.js";
import { withTableHeaders } from "../markdown/table-rows.js";
import type { Page } from "../model/page.js";
import type { PageSettings } from "../wiki/page-settings.js";
import type { GuardedPassage } from "../wiki/sections.js";
import { startsWithTitle } from "../wiki/titles.js";
import { homeTextOf } from "./home-page.js";
import type { SegmentText } from "./segments.js";

/** A passage of a page, rendered. Its links are not yet resolved. */
export type RenderedPassage<Text extends SegmentText = SegmentText> = {
  readonly page: Page;
  readonly source: GuardedPassage;
  /** The page's readers, narrowed by each section around the passage. */
  readonly readers: Guard;
  readonly rendered: RenderedAs<Text>;
  /** Its own link definitions, with those of the passages around it as their prototype. */
  readonly definitions: LinkDefinitions;
  /** In the order of `source.sections`. */
  readonly sections: readonly RenderedPassage<Text>[];
};

/** `Rendered`, with its HTML held as `Text`: at hand, in the cache, or (as `never`) left out. */
export type RenderedAs<Text extends SegmentText> = Omit<Rendered, "pieces"> & {
  readonly pieces: readonly (Text | Hole)[];
};

export type PassageRenderer<Text extends SegmentText> = {
  render(passage: Passage, surroundings: Surroundings): RenderedAs<Text>;
};

/** `textAbove` is shown above a page's own text. */
type PageSurroundings = Surroundings & { readonly textAbove?: Lines };

const NOTHING: RenderedAs<never> = {
  pieces: [],
  headings: [],
  blocks: [],
  anchors: [],
  tags: [],
  omissions: [],
  macros: {},
  definitions: {},
};

/** A passage and all the sections inside it, outermost first. */
export function allPassages<Text extends SegmentText>(passage: RenderedPassage<Text>): RenderedPassage<Text>[] {
  return [passage, ...passage.sections.flatMap(allPassages)];
}

/** Renders a passage and then each section in it, outermost first. The caches rely on that order. */
export function renderPassage<Text extends SegmentText>(
  { page, source: written, readers }: Pick<RenderedPassage, "page" | "source" | "readers">,
  { textAbove, ...surroundings }: PageSurroundings,
  renderer: PassageRenderer<Text>,
  report: Report,
): RenderedPassage<Text> {
  const source = textAbove ? withTextAbove(written, textAbove) : written;
  let rendered: RenderedAs<Text> = NOTHING;
  try {
    rendered = renderer.render(source, surroundings);
    reportLostSections(page, source, rendered, report);
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    const at = { file: page.file, line: numberAt(source.lines, 0) };
    report.error(at, "too-deep", error.message, "close the tags, flatten the page, or split it");
  }
  const definitions = surroundings.definitions
    ? Object.assign(Object.create(surroundings.definitions), rendered.definitions)
    : rendered.definitions;
  if (source.sections.length === 0) return { page, source, readers, rendered, definitions, sections: [] };
  const takenIds = [
    ...(surroundings.takenIds ?? []),
    ...[...rendered.headings, ...rendered.blocks].map(({ id }) => id),
  ];
  const footnotes = footnotesDefinedIn(source.lines);
  const sections = withTableHeaders(source).map((each) => {
    const section = { ...each, lines: withFootnotes(each.lines, footnotes) };
    // The prefix comes from the section's text. Its number would reveal how many hidden sections precede it.
    const footnotePrefix = footnotePrefixFor(section, surroundings.footnotePrefix ?? "");
    const inner = { ...surroundings, definitions, macros: rendered.macros, takenIds, footnotePrefix, title: undefined };
    return renderPassage({ page, source: section, readers: allOf([readers, section.guard]) }, inner, renderer, report);
  });
  return { page, source, readers, rendered, definitions, sections };
}

/** A sidebar or footer is shown beside other pages, whose ids must win. */
export function surroundingsOf(page: Page, settings: PageSettings): PageSurroundings {
  const { role, title } = page;
  if (role !== "page") return { headingIds: false, footnotePrefix: role };
  const textAbove = settings.generator === "vitepress" ? homeTextOf(page) : undefined;
  return { title: { text: title, isAnyAtStart: startsWithTitle(settings) }, textAbove };
}

function withTextAbove({ lines, sections }: GuardedPassage, above: Lines): GuardedPassage {
  return {
    lines: { text: [...above.text, ...lines.text], numbers: [...above.numbers, ...lines.numbers] },
    sections: sections.map((section) => ({ ...section, position: section.position + above.text.length })),
  };
}

/** Keeps the ids of one passage's footnotes apart from another's. */
export function footnotePrefixFor({ lines }: GuardedPassage, outer: string): string {
  return digestOf(
    `${outer}\n${lines.text.filter((line) => line.includes("[^") || line.includes("^[")).join("\n")}`,
  ).slice(0, 6);
}

function reportLostSections(
  page: Page,
  { sections }: GuardedPassage,
  { pieces }: RenderedAs<SegmentText>,
  report: Report,
): void {
  if (sections.length === 0) return;
  const placed = new Set(pieces.map((piece) => typeof piece !== "string" && piece.kind === "section" && piece.index));
  sections.forEach(({ line }, index) => {
    if (placed.has(index)) return;
    report.error(
      { file: page.file, line },
      "bad-section",
      "raw HTML swallows this section",
      "close the tag that is open above it",
    );
  });
}
