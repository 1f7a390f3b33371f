// A page's Markdown and its words are stored as its HTML is, but with a passage's number in place of each guard, so
// that no change of rules changes them.
import { concatUint8Arrays } from "uint8array-extras";

/** Text from one passage of a page. Passages are numbered outermost first, and the page's own is 0. */
export type PassageText = { readonly passage: number; readonly text: string };

const encoder = new TextEncoder();
// A passage may start with U+FEFF, which a decoder would otherwise drop.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: false });

/** A line of JSON with each run's passage and length in bytes, and then the runs. */
export function encodePassageTexts(texts: readonly PassageText[]): Uint8Array {
  const runs: { passage: number; text: string }[] = [];
  for (const { passage, text } of texts) {
    const last = runs.at(-1);
    if (last?.passage === passage) last.text += text;
    else runs.push({ passage, text });
  }
  const encoded = runs.map(({ passage, text }) => ({ passage, bytes: encoder.encode(text) }));
  const heading = JSON.stringify(encoded.map(({ passage, bytes }) => [passage, bytes.length]));
  return concatUint8Arrays([encoder.encode(`${heading}\n`), ...encoded.map(({ bytes }) => bytes)]);
}

export function decodePassageTexts(bytes: Uint8Array): PassageText[] {
  let position = bytes.indexOf("\n".charCodeAt(0)) + 1;
  const heading: [passage: number, length: number][] = JSON.parse(decoder.decode(bytes.subarray(0, position)));
  return heading.map(([passage, length]) => {
    position += length;
    return { passage, text: decoder.decode(bytes.subarray(position - length, position)) };
  });
}
