// A page's Markdown and its words are stored as its HTML is, but with a passage's number in place of each guard, so
// that no change of rules changes them.

/** Text from one passage of a page. Passages are numbered outermost first, and the page's own is 0. */
export type PassageText = { readonly passage: number; readonly text: string };

export function encodePassageTexts(stretches: readonly PassageText[]): Buffer {
  const runs: { passage: number; text: string }[] = [];
  for (const { passage, text } of stretches) {
    const last = runs.at(-1);
    if (last?.passage === passage) last.text += text;
    else runs.push({ passage, text });
  }
  const bodies = runs.map(({ text }) => Buffer.from(text));
  const heading = runs.map(({ passage }, index) => [passage, bodies[index]?.length]);
  return Buffer.concat([Buffer.from(`${JSON.stringify(heading)}\n`), ...bodies]);
}

export function decodePassageTexts(bytes: Uint8Array): PassageText[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let position = buffer.indexOf("\n") + 1;
  const heading: [number, number][] = JSON.parse(buffer.toString("utf8", 0, position));
  return heading.map(([passage, length]) => {
    position += length;
    return { passage, text: buffer.toString("utf8", position - length, position) };
  });
}
