import { memoize } from "../base/collections.js";
import { type Place, quote, Report } from "../base/diagnostic.js";
import type { AnchoredLines, Reference } from "../markdown/document.js";
import { footnotesDefinedIn, withFootnotes } from "../markdown/footnotes.js";
import { slicePassage } from "../markdown/passages.js";
import type { Renderer } from "../markdown/render.js";
import { anchorFor, indexAnchors } from "../markdown/targets.js";
import { allPassages, footnotePrefixFor, type RenderedPassage, renderPassage } from "./passages.js";
import type { Segment } from "./segments.js";

export const INCLUDE_LIMITS = { depth: 10, characters: 8_000_000, segments: 200_000 };

/** What includes have added to one page so far. */
export type IncludedSize = { characters: number; segments: number };

/** A whole passage, or the part of it under one heading or `^block`. */
type Excerpt = { readonly passage: RenderedPassage; readonly anchored: AnchoredLines | null };

/** Identifies an excerpt. */
type Key = RenderedPassage | AnchoredLines;
/** `depth` counts the excerpt itself and the includes nested in it. */
type Expansion = { readonly segments: readonly Segment[]; readonly characters: number; readonly depth: number };
/** An excerpt that is being expanded. */
type Unfinished = { readonly key: Key; readonly name: string; depth: number };
type AnchorIndex = { readonly ids: ReadonlyMap<string, string>; readonly byId: ReadonlyMap<string, AnchoredLines> };

const TOO_DEEP = `includes are nested more than ${INCLUDE_LIMITS.depth} deep`;
const TOO_MUCH = `includes add more than ${INCLUDE_LIMITS.characters} characters or ${INCLUDE_LIMITS.segments} pieces to this page`;

/** Expands each included excerpt once, and refuses cycles and runaway growth. */
export class Includes {
  readonly #expansions = new Map<Key, Expansion>();
  readonly #anchorsOf = memoize(anchorIndexOf);
  readonly #footnotesOf = memoize(({ source }: RenderedPassage) => footnotesDefinedIn(source.lines));
  /** Outermost first. */
  readonly #unfinished: Unfinished[] = [];

  constructor(
    private readonly renderer: Renderer,
    private readonly report: Report,
    private readonly compose: (passage: RenderedPassage) => Segment[],
  ) {}

  get isExpanding(): boolean {
    return this.#unfinished.length > 0;
  }

  /** The whole page, or each passage that holds the heading or block, outermost first. */
  excerptsOf(page: RenderedPassage, reference: Reference): Excerpt[] {
    if (reference.fragment === "") return [{ passage: page, anchored: null }];
    return allPassages(page).flatMap((passage) => {
      const { ids, byId } = this.#anchorsOf(passage);
      const anchored = byId.get(anchorFor(reference, ids));
      return anchored ? [{ passage, anchored }] : [];
    });
  }

  /** Empty after an error. */
  expand(excerpt: Excerpt, at: Place, added: IncludedSize): readonly Segment[] {
    const key = excerpt.anchored ?? excerpt.passage;
    const name = excerpt.passage.page.name + (excerpt.anchored ? `#${excerpt.anchored.id}` : "");
    const start = this.#unfinished.findIndex((each) => each.key === key);
    if (start >= 0) {
      const names = [...this.#unfinished.slice(start).map((each) => each.name), name];
      const cause = `these pages include each other: ${names.map(quote).join(" includes ")}`;
      this.report.error(at, "include-cycle", cause, "make one of the includes a link, by removing its `!`");
      return [];
    }
    if (this.#unfinished.length >= INCLUDE_LIMITS.depth) return this.#refuse(at, TOO_DEEP);

    const { segments, characters, depth } = this.#expansions.get(key) ?? this.#build(excerpt, { key, name, depth: 1 });
    if (this.#unfinished.length + depth > INCLUDE_LIMITS.depth) return this.#refuse(at, TOO_DEEP);
    const outer = this.#unfinished.at(-1);
    if (outer) outer.depth = Math.max(outer.depth, depth + 1);

    const wasWithinLimits = isWithinLimits(added);
    added.characters += characters;
    added.segments += segments.length;
    if (isWithinLimits(added)) return segments;
    return wasWithinLimits ? this.#refuse(at, TOO_MUCH) : [];
  }

  #build({ passage, anchored }: Excerpt, unfinished: Unfinished): Expansion {
    const source = anchored ? this.#slice(passage, anchored) : passage.source;
    const surroundings = {
      definitions: passage.definitions,
      macros: passage.rendered.macros,
      headingIds: false,
      footnotePrefix: footnotePrefixFor(source, unfinished.name),
    };
    // Diagnostics are dropped here, since the included page reports its own.
    const rendered = renderPassage({ ...passage, source }, surroundings, this.renderer, new Report());
    this.#unfinished.push(unfinished);
    const segments = this.compose(rendered);
    this.#unfinished.pop();
    const characters = segments.reduce((sum, segment) => sum + lengthOf(segment), 0);
    const expansion = { segments, characters, depth: unfinished.depth };
    this.#expansions.set(unfinished.key, expansion);
    return expansion;
  }

  #slice(passage: RenderedPassage, { from, to }: AnchoredLines): RenderedPassage["source"] {
    const { lines, sections } = slicePassage(passage.source, from, to);
    return { lines: withFootnotes(lines, this.#footnotesOf(passage)), sections };
  }

  #refuse(at: Place, cause: string): [] {
    this.report.error(at, "include-limit", cause, "make some of them links");
    return [];
  }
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

function lengthOf(segment: Segment): number {
  if (typeof segment === "string") return segment.length;
  return "html" in segment ? segment.html.length : 0;
}
