import { memoize } from "../base/collections.js";
import { type Place, quote, Report } from "../base/diagnostic.js";
import { anchorFor, indexAnchors } from "../markdown/anchors.js";
import type { AnchoredLines, Reference } from "../markdown/document.js";
import { footnotesDefinedIn, withFootnotes } from "../markdown/footnotes.js";
import { nestedHeading } from "../markdown/nested-headings.js";
import { slicePassage } from "../markdown/passages.js";
import type { Renderer } from "../markdown/render.js";
import { INCLUDE_LIMITS } from "../model/limits.js";
import type { GuardedPassage } from "../wiki/sections.js";
import { allPassages, footnotePrefixFor, type RenderedPassage, renderPassage } from "./passages.js";
import type { Segment } from "./segments.js";

/** What includes have added to one page so far. */
export type IncludedSize = { characters: number; segments: number };

/** Text of one passage that is shown in another. */
export type Excerpt = {
  /** Gives it its page, readers and link definitions. */
  readonly passage: RenderedPassage;
  readonly name: string;
  /** The same object for the same text. A whole page's is its outermost passage. */
  readonly identity: object;
  /** Another tool's include, whose headings become the page's own. */
  readonly directive?: { readonly isInline: boolean };
  source(): GuardedPassage;
};

/** `depth` counts the excerpt itself and the includes nested in it. */
type Composed = { readonly segments: readonly Segment[]; readonly characters: number; readonly depth: number };
/** A page or an excerpt that is being composed. One that has met a cycle depends on those around it. */
type Unfinished = Pick<Excerpt, "identity" | "name"> & { depth: number; metCycle: boolean };
type AnchorIndex = { readonly ids: ReadonlyMap<string, string>; readonly byId: ReadonlyMap<string, AnchoredLines> };

const TOO_DEEP = `includes are nested more than ${INCLUDE_LIMITS.depth} deep`;
const TOO_MANY = `one page leads to more than ${INCLUDE_LIMITS.files} includes`;
const TOO_MUCH = `includes add more than ${INCLUDE_LIMITS.characters} characters or ${INCLUDE_LIMITS.segments} pieces to this page`;

/** Composes each included excerpt once, and stops at cycles and runaway growth. */
export class Includes {
  readonly #composed = new Map<object, Composed>();
  readonly #anchorsOf = memoize(anchorIndexOf);
  readonly #footnotesOf = memoize(({ source }: RenderedPassage) => footnotesDefinedIn(source.lines));
  /** The page first, and then the excerpts from the outside in. */
  readonly #unfinished: Unfinished[] = [];
  /** How many excerpts have been rendered for the page. Those in a cycle are rendered on each way that leads to them. */
  #rendered = 0;
  /** After one page has had too many, the build fails. Each other page of its cycle would take as long to refuse. */
  #hasGivenUp = false;

  constructor(
    private readonly renderer: Renderer,
    private readonly report: Report,
    private readonly compose: (passage: RenderedPassage) => Segment[],
  ) {}

  get isExpanding(): boolean {
    return this.#unfinished.length > 1;
  }

  /** Calls `work`, during which an include of the whole page is a cycle. */
  onPage(page: RenderedPassage, work: () => Segment[]): Segment[] {
    this.#rendered = 0;
    return this.#inside({ identity: page, name: page.page.name, depth: 0, metCycle: false }, work);
  }

  /** The whole page, or each passage that holds the heading or block, outermost first. */
  excerptsOf(page: RenderedPassage, reference: Reference): Excerpt[] {
    const { name } = page.page;
    if (reference.fragment === "") return [{ passage: page, name, identity: page, source: () => page.source }];
    return allPassages(page).flatMap((passage) => {
      const { ids, byId } = this.#anchorsOf(passage);
      const anchored = nestedHeading(reference, passage.rendered.headings) ?? byId.get(anchorFor(reference, ids));
      if (!anchored) return [];
      return {
        passage,
        name: `${name}#${anchored.id}`,
        identity: anchored,
        source: () => this.#slice(passage, anchored),
      };
    });
  }

  /** Empty after an error. Null if the excerpt is among those that it would be shown in. */
  expand(excerpt: Excerpt, at: Place, added: IncludedSize): readonly Segment[] | null {
    const start = this.#unfinished.findIndex(({ identity }) => identity === excerpt.identity);
    if (start >= 0) return this.#warnOfCycle([...this.#unfinished.slice(start), excerpt], at);
    const around = this.#unfinished.length - 1;
    if (around >= INCLUDE_LIMITS.depth) return this.#refuse(at, TOO_DEEP);
    if (this.#hasGivenUp) return [];
    this.#hasGivenUp = this.#rendered >= INCLUDE_LIMITS.files;
    if (this.#hasGivenUp) return this.#refuse(at, TOO_MANY);

    const { segments, characters, depth } =
      this.#composed.get(excerpt.directive ?? excerpt.identity) ?? this.#build(excerpt);
    if (around + depth > INCLUDE_LIMITS.depth) return this.#refuse(at, TOO_DEEP);
    const outer = this.#unfinished.at(-1);
    if (outer) outer.depth = Math.max(outer.depth, depth + 1);

    return this.counted(segments, at, added, characters);
  }

  /** The segments, unless they take the page past its limits. */
  counted(
    segments: readonly Segment[],
    at: Place,
    added: IncludedSize,
    characters = lengthOfAll(segments),
  ): readonly Segment[] {
    const wasWithinLimits = isWithinLimits(added);
    added.characters += characters;
    added.segments += segments.length;
    if (isWithinLimits(added)) return segments;
    return wasWithinLimits ? this.#refuse(at, TOO_MUCH) : [];
  }

  #build({ passage, name, identity, directive, source: sourceOf }: Excerpt): Composed {
    const source = sourceOf();
    const surroundings = {
      definitions: passage.definitions,
      macros: passage.rendered.macros,
      headingIds: directive !== undefined,
      footnotePrefix: footnotePrefixFor(source, name),
    };
    // Diagnostics are dropped here, since the included page reports its own.
    const rendered = renderPassage({ ...passage, source }, surroundings, this.renderer, new Report());
    const shown = directive?.isInline ? withoutParagraph(rendered) : rendered;
    this.#rendered++;
    const unfinished = { identity, name, depth: 1, metCycle: false };
    const segments = this.#inside(unfinished, () => this.compose(shown));
    const composed = { segments, characters: lengthOfAll(segments), depth: unfinished.depth };
    // Where a cycle is cut must not depend on which page came first, since that may be a hidden one.
    if (!unfinished.metCycle) this.#composed.set(directive ?? identity, composed);
    return composed;
  }

  #inside(unfinished: Unfinished, work: () => Segment[]): Segment[] {
    this.#unfinished.push(unfinished);
    const segments = work();
    this.#unfinished.pop();
    return segments;
  }

  #warnOfCycle(cycle: readonly Pick<Excerpt, "name">[], at: Place): null {
    for (const each of this.#unfinished) each.metCycle = true;
    const cause = `these pages include each other: ${cycle.map(({ name }) => quote(name)).join(" includes ")}`;
    this.report.warn(at, "include-cycle", cause, "make one of the includes a link");
    return null;
  }

  #slice(passage: RenderedPassage, { from, to }: AnchoredLines): GuardedPassage {
    const { lines, sections } = slicePassage(passage.source, from, to);
    return { lines: withFootnotes(lines, this.#footnotesOf(passage)), sections };
  }

  #refuse(at: Place, cause: string): [] {
    this.report.error(at, "include-limit", cause, "make some of them links");
    return [];
  }
}

/** Text of one paragraph can stand within a line. */
function withoutParagraph(passage: RenderedPassage): RenderedPassage {
  const { pieces } = passage.rendered;
  const text = pieces.filter((piece) => typeof piece === "string").join("");
  if (!/^<p>(?:(?!<\/p>).)*<\/p>\s*$/s.test(text)) return passage;
  const inside = pieces.map((piece) => (typeof piece === "string" ? piece.replace(/^<p>|<\/p>\s*$/g, "") : piece));
  return { ...passage, rendered: { ...passage.rendered, pieces: inside } };
}

function anchorIndexOf({ rendered }: RenderedPassage): AnchorIndex {
  const all = [...rendered.headings, ...rendered.blocks];
  return {
    ids: indexAnchors(all.map(({ id }) => id)),
    byId: new Map(all.toReversed().map((anchored) => [anchored.id, anchored])),
  };
}

function isWithinLimits({ characters, segments }: IncludedSize): boolean {
  return characters <= INCLUDE_LIMITS.characters && segments <= INCLUDE_LIMITS.segments;
}

function lengthOfAll(segments: readonly Segment[]): number {
  return segments.reduce((sum, segment) => sum + lengthOf(segment), 0);
}

function lengthOf(segment: Segment): number {
  if (typeof segment === "string") return segment.length;
  return "html" in segment ? segment.html.length : 0;
}
