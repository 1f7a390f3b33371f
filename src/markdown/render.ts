import GithubSlugger from "github-slugger";
import type { Env, Token } from "markdown-it";
import { unescapeHtml } from "../base/html.js";
import { withNewlyRead } from "./blocks/newly-read.js";
import { EMPTY_COMMENT } from "./comments.js";
import { type AnchoredLines, type LinkDefinitions, type Rendered, TooComplex } from "./document.js";
import { createEngine, MAX_NESTING, type MarkdownEngine } from "./engine.js";
import { anchorHeadings } from "./headings.js";
import { Holes, MARK } from "./holes.js";
import { Omissions } from "./omissions.js";
import type { RenderOptions } from "./options.js";
import type { Passage } from "./passages.js";
import { rewriterFor } from "./raw-html.js";
import { sanitise } from "./sanitise.js";
import { placeSections } from "./section-places.js";
import type { TexMacros } from "./tex-macros.js";
import { takeTitle, type WantedTitle } from "./title.js";
import { Writer } from "./writer.js";

/** What a passage takes from those around it. Its readers can read them all, so nothing hidden comes in here. */
export type Surroundings = {
  readonly definitions?: LinkDefinitions;
  readonly macros?: Readonly<TexMacros>;
  /** Ids that its headings must not repeat. */
  readonly takenIds?: readonly string[];
  /** Keeps its footnotes apart from those of the other passages on a page. */
  readonly footnotePrefix?: string;
  /** False for text that is shown on other pages, whose own ids must win. */
  readonly headingIds?: boolean;
  /** Set for a page's own text, whose first heading may be its title. */
  readonly title?: WantedTitle;
};

/** Turns passages into safe HTML with holes. It keeps nothing from passage to passage. */
export class Renderer {
  readonly #engine: MarkdownEngine;

  constructor(readonly options: RenderOptions) {
    this.#engine = createEngine(options);
  }

  /** Throws `TooComplex` past a limit. */
  render({ lines, sections }: Passage, surroundings: Surroundings = {}): Rendered {
    const { definitions, takenIds = [], footnotePrefix, headingIds = true } = surroundings;
    const { markdown } = this.#engine;
    // The parser adds the passage's own link definitions. Those from around it are inherited, since each of a
    // thousand sections would otherwise hold a copy.
    const references: LinkDefinitions = Object.create(definitions ?? null);
    const env: Env = { references, docId: footnotePrefix };
    const text = lines.text.join("\n").replaceAll(MARK, "\ufffd");
    const tokens = markdown.parse(text, env);
    // Past its limit markdown-it silently drops text.
    if (tokens.some(({ level }) => level >= MAX_NESTING - 1)) {
      throw new TooComplex(
        `lists are nested more than ${MAX_NESTING / 2 - 2} deep, or quotes and boxes more than ${MAX_NESTING - 3}`,
      );
    }

    const slugger = new GithubSlugger();
    for (const id of takenIds) slugger.occurrences[id] = 0;
    const { options } = this;
    const { headings, aliases } = anchorHeadings(tokens, {
      markdown,
      generator: options.generator,
      slugger,
      lineCount: lines.text.length,
      setsIds: headingIds,
    });
    // Parsing the HTML again costs as much as the Markdown did, and only raw HTML can be unsafe.
    const sanitising = tokens.some((token) => isRawHtml(token) || token.children?.some(isRawHtml));
    const macros = { ...surroundings.macros };
    const omissions = new Omissions();
    const holes = new Holes(lines, options.oldUrls, sanitising, omissions);
    const places = placeSections(tokens, sections);
    const writer = new Writer({ engine: this.#engine, options, env, lines, holes, omissions, macros, places });
    let html = writer.write(tokens);
    if (!sanitising) html = html.replaceAll(EMPTY_COMMENT, "");
    else {
      const headingId = (words: string): string | null => (headingIds ? slugger.slug(words.trim()) : null);
      html = sanitise(html, rewriterFor({ rawHtml: writer.rawHtml, lines, holes, omissions, options, headingId }));
    }
    const shown = surroundings.title ? takeTitle(html, surroundings.title) : { html };
    const pieces = holes.split(shown.html);
    return {
      pieces: options.generator ? pieces : withNewlyRead(pieces, lines),
      headings,
      ...(shown.title && { title: shown.title }),
      blocks: [...aliases, ...tokens.flatMap(anchoredBlock)],
      // Text has its quotes escaped, so this finds attributes only.
      anchors: Array.from(html.matchAll(/ (?:id|name)="([^"]*)"/g), ([, id = ""]) => unescapeHtml(id)),
      tags: writer.tags,
      omissions: omissions.all,
      macros,
      definitions: { ...references },
    };
  }
}

function isRawHtml({ type, content }: Token): boolean {
  return (type === "html_block" || type === "html_inline") && content.trim() !== EMPTY_COMMENT;
}

function anchoredBlock({ meta, map }: Token): AnchoredLines[] {
  return typeof meta?.blockId === "string" && map ? [{ id: meta.blockId, from: map[0], to: map[1] }] : [];
}
