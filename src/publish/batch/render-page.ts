import { ruleSet } from "../../acl/guard.js";
import { Report } from "../../base/diagnostic.js";
import { DIALECTS } from "../../dialects/index.js";
import { encodePassageTexts } from "../../format/passage-texts.js";
import { type Piece, type Rendered, TooComplex } from "../../markdown/document.js";
import type { Renderer } from "../../markdown/render.js";
import { summaryOf } from "../../markdown/words.js";
import { tagsOf } from "../../model/properties.js";
import { renderPassage, surroundingsOf } from "../../site/passages.js";
import { propertyWordsOf, showsProperties } from "../../site/properties.js";
import { searchTextOf } from "../../site/search-text.js";
import { sourceTextOf } from "../../site/source-text.js";
import { digestOfBytes } from "../../system/digest.js";
import { bodyOf, checkSections, withGuards } from "../../wiki/sections.js";
import { straysInBody } from "../../wiki/strays/body.js";
import { recordingPeople } from "../../wiki/strays/people.js";
import type { BatchOptions, CachedPassage, PageJob, PageResult } from "./format.js";

/** Rendering never looks at a guard. The main thread works out who reads what. */
const PLACEHOLDER_GUARD = ruleSet([]);

/** Renders one page for the cache: a header, and the bytes of its HTML, its Markdown and its words. */
export function renderPage(
  { key, page, expanded }: PageJob,
  { settings, dialect }: BatchOptions,
  renderer: Renderer,
): PageResult {
  const faults = new Report();
  const asked = new Set<string>();
  // Users and groups are not known here. The answer is no, and the main thread checks each word that was asked about.
  const people = recordingPeople(asked);
  const body = bodyOf(page, settings, expanded);
  const strays = straysInBody(page, body, { ...settings, dialect: DIALECTS[dialect], people });
  checkSections(page, body, settings.links, people.isPrincipal, faults);
  const source = withGuards(body.passage, () => PLACEHOLDER_GUARD);
  const isPlain = faults.diagnostics.length + strays.length + source.sections.length === 0;

  const html: string[] = [];
  const toLength = (piece: Piece): CachedPassage["pieces"][number] => {
    if (typeof piece !== "string") return piece;
    html.push(piece);
    return Buffer.byteLength(piece);
  };
  const passages: (CachedPassage | string)[] = [];
  const renderAndRecord: Renderer["render"] = (passage, surroundings): Rendered => {
    try {
      const rendered = renderer.render(passage, surroundings);
      passages.push({ ...rendered, pieces: rendered.pieces.map(toLength) });
      return rendered;
    } catch (error) {
      if (error instanceof TooComplex) passages.push(error.message);
      throw error;
    }
  };
  const top = renderPassage(
    { page, source, readers: PLACEHOLDER_GUARD },
    surroundingsOf(page, settings),
    { render: renderAndRecord },
    new Report(),
  );

  const extraWords = [
    ...(showsProperties(settings) ? propertyWordsOf(page) : []),
    ...tagsOf(page).map((tag) => `#${tag}`),
  ];
  const words = searchTextOf(top, extraWords.join(" ")).map((text, passage) => ({ passage, text }));
  const [markdownBytes, wordBytes] = [encodePassageTexts(sourceTextOf(source)), encodePassageTexts(words)];
  const htmlBytes = Buffer.concat(html.map((piece) => Buffer.from(piece)));
  const bytes = Buffer.concat([htmlBytes, markdownBytes, wordBytes]);
  return {
    header: {
      key,
      passages,
      possibleNames: isPlain ? [...asked] : null,
      summary: summaryOf(top.rendered.pieces),
      sizes: { html: htmlBytes.length, markdown: markdownBytes.length, words: wordBytes.length },
      digest: digestOfBytes(bytes),
    },
    bytes,
  };
}
