import type { Hole, Landmark, Piece, Reference } from "../markdown/document.js";
import { escapeHtml } from "../markdown/escape.js";
import { slicePassage } from "../markdown/passages.js";
import type { Renderer } from "../markdown/render.js";
import { anchorFor, indexAnchors } from "../markdown/targets.js";
import { quote, Report } from "../wiki/diagnostic.js";
import { namesIn } from "../wiki/sections.js";
import { type Linker, placeOf } from "./linker.js";
import { allParts, footnotePrefixFor, type Part, renderPart } from "./parts.js";
import { onlyFor, type Segment } from "./segments.js";

export const INCLUDE_LIMITS = { depth: 10, characters: 8_000_000, segments: 200_000 };

type Include = Extract<Hole, { kind: "include" }>;
type Excerpt = { readonly part: Part; readonly landmark: Landmark | null };
type Expansion = { readonly segments: readonly Segment[]; readonly characters: number; readonly depth: number };

/** Fills the holes in rendered passages, with links, sections and includes, each guarded for its own readers. */
export class ContentComposer {
  readonly #expansions = new Map<Part | Landmark, Expansion>();
  /** The excerpts that are being expanded, outermost first. */
  readonly #open = new Map<Part | Landmark, string>();
  #deepest = 0;

  constructor(
    private readonly linker: Linker,
    private readonly renderer: Renderer,
    private readonly report: Report,
  ) {}

  /** `used` counts what includes have added to the page so far. */
  compose(
    part: Part,
    pieces: readonly Piece[] = part.rendered.pieces,
    used = { characters: 0, segments: 0 },
  ): Segment[] {
    return pieces.flatMap((piece) => {
      if (typeof piece === "string") return piece;
      if (piece.kind === "reference") return this.linker.link(piece.reference, part, this.#open.size > 0);
      if (piece.kind === "include") return this.#include(piece, part, used);
      const [section, inner] = [part.source.sections[piece.index], part.sections[piece.index]];
      if (!section || !inner) return [];
      const label = this.#say("only_for", { names: namesIn(section.names).join(", ") });
      const start = `${piece.inParagraph ? "</p>" : ""}<div class="only"><p class="only-label">${label}</p>\n`;
      return onlyFor(section.guard, [
        start,
        ...this.compose(inner, undefined, used),
        `</div>${piece.inParagraph ? "<p>" : "\n"}`,
      ]);
    });
  }

  #include(
    { reference, label, alone }: Include,
    part: Part,
    used: { characters: number; segments: number },
  ): Segment[] {
    const asLink = (attributes: string): string[] => {
      const link = `<a${attributes}>${escapeHtml(label)}</a>`;
      return [alone ? `<p>${link}</p>\n` : link];
    };
    const own = {
      choices: [{ option: { kind: "page", path: part.page.name } as const, when: null }],
      otherwise: undefined,
    };
    const { choices, otherwise } = reference.target === "" ? own : this.linker.resolve(reference, part);
    const segments = choices.flatMap(({ option: target, when }) => {
      const href = ` href="${escapeHtml(this.linker.urlOf(target, reference, part))}"`;
      const page = target.kind === "page" ? this.linker.pages.get(target.path) : undefined;
      if (!page) return onlyFor(when, asLink(href));
      const found = this.linker.chooser.first(
        excerptsOf(page, reference),
        (excerpt) => excerpt.part.readers,
        page.readers,
      );
      const shown = found.choices.flatMap(({ option: excerpt, when: reads }) => {
        const body = this.#expand(excerpt, reference, part, used);
        const start = `<div class="include"><a class="include-source"${href}>${escapeHtml(page.page.title)}</a>\n`;
        return onlyFor(reads, [start, ...body, "</div>\n"]);
      });
      return onlyFor(
        when,
        found.otherwise === undefined ? shown : [...shown, ...onlyFor(found.otherwise, asLink(href))],
      );
    });
    return otherwise === undefined
      ? segments
      : [...segments, ...onlyFor(otherwise, asLink(this.linker.missing(reference, part)))];
  }

  #expand(
    excerpt: Excerpt,
    reference: Reference,
    from: Part,
    used: { characters: number; segments: number },
  ): readonly Segment[] {
    const key = excerpt.landmark ?? excerpt.part;
    const name = excerpt.part.page.name + (excerpt.landmark ? `#${excerpt.landmark.id}` : "");
    const refuse = (code: string, cause: string, fix: string): [] => {
      this.report.error(placeOf(reference, from), code, cause, fix);
      return [];
    };
    if (this.#open.has(key)) {
      const names = [...this.#open.values(), name];
      const cycle = names
        .slice([...this.#open.keys()].indexOf(key))
        .map(quote)
        .join(" includes ");
      return refuse(
        "include-cycle",
        `these pages include each other: ${cycle}`,
        "make one of the includes a link, by removing its `!`",
      );
    }
    const tooDeep = `includes are nested more than ${INCLUDE_LIMITS.depth} deep`;
    if (this.#open.size >= INCLUDE_LIMITS.depth) return refuse("include-limit", tooDeep, "make some of them links");

    const expansion = this.#expansions.get(key) ?? this.#build(excerpt, key, name);
    this.#deepest = Math.max(this.#deepest, this.#open.size + expansion.depth);
    if (this.#open.size + expansion.depth > INCLUDE_LIMITS.depth)
      return refuse("include-limit", tooDeep, "make some of them links");
    used.characters += expansion.characters;
    used.segments += expansion.segments.length;
    if (used.characters <= INCLUDE_LIMITS.characters && used.segments <= INCLUDE_LIMITS.segments)
      return expansion.segments;
    const cause = `includes add more than ${INCLUDE_LIMITS.characters} characters or ${INCLUDE_LIMITS.segments} pieces to this page`;
    return refuse("include-limit", cause, "make some of them links");
  }

  #build({ part, landmark }: Excerpt, key: Part | Landmark, name: string): Expansion {
    const source = landmark ? slicePassage(part.source, landmark.from, landmark.to) : part.source;
    const surroundings = {
      definitions: part.rendered.definitions,
      headingIds: false,
      footnotePrefix: footnotePrefixFor(source, name),
    };
    // Its own page reports whatever is wrong with the text.
    const again = renderPart({ ...part, source }, surroundings, this.renderer, new Report());
    const outer = this.#deepest;
    this.#open.set(key, name);
    this.#deepest = this.#open.size;
    const segments = this.compose(again);
    this.#open.delete(key);
    const lengthOf = (segment: Segment): number =>
      typeof segment === "string" ? segment.length : "html" in segment ? segment.html.length : 0;
    const expansion = {
      segments,
      characters: segments.reduce((sum, segment) => sum + lengthOf(segment), 0),
      depth: this.#deepest - this.#open.size,
    };
    this.#deepest = outer;
    this.#expansions.set(key, expansion);
    return expansion;
  }

  #say(key: string, values: Readonly<Record<string, string>>): string {
    return escapeHtml(
      (this.renderer.options.strings[key] ?? key).replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole),
    );
  }
}

/** The whole page, or each passage that holds the heading or block, outermost first. */
function excerptsOf(page: Part, reference: Reference): Excerpt[] {
  if (reference.fragment === "") return [{ part: page, landmark: null }];
  return allParts(page).flatMap((part) => {
    const landmarks = [...part.rendered.headings, ...part.rendered.blocks];
    const id = anchorFor(reference, indexAnchors(landmarks.map((landmark) => landmark.id)));
    const landmark = landmarks.find((each) => each.id === id);
    return landmark ? [{ part, landmark }] : [];
  });
}
