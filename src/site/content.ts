import { entryOf } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { type Html, html } from "../base/html.js";
import type { Hole, Reference } from "../markdown/document.js";
import type { Renderer } from "../markdown/render.js";
import { asFound, type LinkTarget } from "../markdown/targets.js";
import { splitNames } from "../wiki/sections.js";
import type { Choices } from "./choices.js";
import { drawingOf, isDrawing } from "./drawings.js";
import { type IncludedSize, Includes } from "./includes.js";
import type { Linker } from "./linker.js";
import { MarkedIncludes } from "./marked-includes.js";
import type { RenderedPassage } from "./passages.js";
import { onlyFor, type Segment, type SegmentText } from "./segments.js";

type Include = Extract<Hole, { kind: "include" }>;
type SectionHole = Extract<Hole, { kind: "section" }>;

/** Fills the holes in rendered passages, with links, sections and includes, each guarded for its own readers. */
export class ContentComposer {
  readonly #includes: Includes;
  readonly #marked: MarkedIncludes;

  constructor(
    private readonly linker: Linker,
    private readonly renderer: Renderer,
    report: Report,
  ) {
    this.#includes = new Includes(renderer, report, (passage) => this.#composeAnew(passage, passage.rendered.pieces));
    this.#marked = new MarkedIncludes(linker, this.#includes, renderer.options);
  }

  compose(passage: RenderedPassage, pieces: readonly (SegmentText | Hole)[] = passage.rendered.pieces): Segment[] {
    return this.#includes.onPage(passage, () => this.#composeAnew(passage, pieces));
  }

  #composeAnew(passage: RenderedPassage, pieces: readonly (SegmentText | Hole)[]): Segment[] {
    return this.#fill(passage, pieces, { characters: 0, segments: 0 });
  }

  /** The picture of a page that is a drawing, for its own page or for an include. */
  drawing(page: RenderedPassage, { label, alone } = { label: "", alone: true }): Segment[] {
    const picture = drawingOf(page, label, this.linker, this.renderer.options);
    return alone ? ["<p>", ...picture, "</p>\n"] : picture;
  }

  #fill(passage: RenderedPassage, pieces: readonly (SegmentText | Hole)[], added: IncludedSize): Segment[] {
    return pieces.flatMap((piece) => {
      if (typeof piece === "string" || piece.kind === "cached") return piece;
      if (piece.kind === "reference") return this.linker.link(piece.reference, passage, this.#includes.isExpanding);
      if (piece.kind === "title") return this.linker.title(piece.reference, piece.label, passage);
      if (piece.kind === "mark") return this.#marked.fill(piece, passage, added);
      return piece.kind === "include" ? this.#include(piece, passage, added) : this.#section(piece, passage, added);
    });
  }

  #section({ index, inParagraph }: SectionHole, outer: RenderedPassage, added: IncludedSize): readonly Segment[] {
    const [section, passage] = [entryOf(outer.source.sections, index), entryOf(outer.sections, index)];
    const names = splitNames(section.names).join(", ");
    const label = (this.renderer.options.strings.only_for ?? "{names}").replace("{names}", () => names);
    return onlyFor(section.guard, [
      html`${inParagraph && html`</p>`}<div class="only"><p class="only-label">${label}</p>\n`.text,
      ...this.#fill(passage, passage.rendered.pieces, added),
      inParagraph ? "</div><p>" : "</div>\n",
    ]);
  }

  /** A visitor who may read the page but finds no such heading in it gets a link to the page, as in a cycle. */
  #include(include: Include, from: RenderedPassage, added: IncludedSize): Segment[] {
    const { reference } = include;
    const { linker } = this;
    const showTarget = (target: LinkTarget): readonly Segment[] => {
      const href = html` href="${linker.urlOf(target, reference, from)}"`;
      const page = target.kind === "page" ? linker.pages.get(target.path) : undefined;
      if (!page) return [includeAsLink(include, href)];
      if (isDrawing(page.page)) return this.drawing(page, include);
      const excerpts = this.#includes.excerptsOf(page, asFound(reference, target));
      return forEachVisitor(
        linker.chooser.first(excerpts, ({ passage }) => passage.readers, page.readers),
        (excerpt) => {
          const segments = this.#includes.expand(excerpt, { file: from.page.file, line: reference.line }, added);
          if (!segments) return [includeAsLink(include, href)];
          const opener = html`<div class="include"><a class="include-source"${href}>${page.page.title}</a>\n`;
          return [opener.text, ...segments, "</div>\n"];
        },
        includeAsLink(include, href),
      );
    };
    return forEachVisitor(
      this.#targetsOf(reference, from),
      showTarget,
      includeAsLink(include, linker.missing(reference, from)),
    );
  }

  #targetsOf(reference: Reference, from: RenderedPassage): Choices<LinkTarget> {
    if (reference.target !== "") return this.linker.resolve(reference, from);
    return { choices: [{ option: { kind: "page", path: from.page.name }, when: null, reached: null }] };
  }
}

function forEachVisitor<Option>(
  { choices, otherwise }: Choices<Option>,
  show: (option: Option) => readonly Segment[],
  fallback: string,
): Segment[] {
  const shown = choices.flatMap(({ option, when }) => onlyFor(when, show(option)));
  return otherwise === undefined ? shown : [...shown, ...onlyFor(otherwise, [fallback])];
}

/** An include that is shown as a link, and not as the text that it names. */
export function includeAsLink({ label, alone }: Include, attributes: Html): string {
  const link = html`<a${attributes}>${label}</a>`;
  return (alone ? html`<p>${link}</p>\n` : link).text;
}
