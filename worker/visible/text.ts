import { concatUint8Arrays } from "uint8array-extras";
import { numberIn } from "../../src/base/collections.js";
import { unpackText } from "../../src/format/catalogue.js";
import { rangesOf } from "../../src/format/file-parts.js";
import type { Span } from "../../src/format/manifest.js";
import { cachedReader } from "../unfiltered/storage.js";
import type { Scope } from "./scope.js";
import { readSegments } from "./segments.js";

const readNumbers = cachedReader((bytes) => new Uint32Array(bytes.buffer));

type TextReader = (document: number, form: "markdown" | "words") => Promise<Uint8Array>;

/** Gives the passages of a page or file that the visitor may read, as Markdown or as search's chunks. */
export async function visibleTexts(scope: Scope): Promise<TextReader> {
  const { catalogue } = scope.index.manifest;
  const [texts, guards] = await Promise.all([
    readNumbers(scope, catalogue.texts),
    readNumbers(scope, catalogue.passages),
  ]);
  return async (document, form) => {
    const { asset, offset, markdownLength, wordsLength, firstPassage } = unpackText(texts, document);
    const both: Span = [asset, offset, markdownLength + wordsLength];
    const ranges = form === "markdown" ? rangesOf(both, 0, markdownLength) : rangesOf(both, markdownLength);
    // In a stored text, a segment's `guard` is the number of its passage within the page.
    const shown = (await readSegments(scope, ranges)).flatMap((segment) =>
      "guard" in segment && scope.viewer.passes(numberIn(guards, firstPassage + segment.guard)) ? [segment.bytes] : [],
    );
    return shown.length === 1 && shown[0] ? shown[0] : concatUint8Arrays(shown);
  };
}
