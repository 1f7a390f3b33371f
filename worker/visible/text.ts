import { concatUint8Arrays } from "uint8array-extras";
import { unpackText } from "../../src/format/catalogue.js";
import type { Span } from "../../src/format/manifest.js";
import { PassageTable } from "../../src/search/passages.js";
import { cachedReader } from "../unfiltered/storage.js";
import type { Scope } from "./scope.js";
import { readSegments } from "./segments.js";

const readTexts = cachedReader((bytes) => new Uint32Array(bytes.buffer));
const readPassages = cachedReader((bytes) => new PassageTable(bytes));

export function textTables(scope: Scope): Promise<[texts: Uint32Array, passages: PassageTable]> {
  const { texts, passages } = scope.index.manifest.catalogue;
  return Promise.all([readTexts(scope, texts), readPassages(scope, passages)]);
}

/** The passages of a page that the visitor may read, as Markdown or as plain words. */
export async function visibleText(scope: Scope, page: number, form: "markdown" | "words"): Promise<Uint8Array> {
  const [texts, passages] = await textTables(scope);
  const { asset, offset, markdownLength, wordsLength, firstPassage } = unpackText(texts, page);
  const span: Span =
    form === "markdown" ? [asset, offset, markdownLength] : [asset, offset + markdownLength, wordsLength];
  // In a stored text, a segment's `guard` is the number of its passage within the page.
  const shown = (await readSegments(scope, span)).flatMap((segment) =>
    "guard" in segment && scope.viewer.passes(passages.guard(firstPassage + segment.guard)) ? [segment.bytes] : [],
  );
  return shown.length === 1 && shown[0] ? shown[0] : concatUint8Arrays(shown);
}
