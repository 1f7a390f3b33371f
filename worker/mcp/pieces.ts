// Long text is given to an assistant a piece at a time.

export const PIECE_LENGTH = 12_000;

/** Where the piece that starts at `start` ends: after a paragraph or a line if one is near, and never inside a character. */
export function endOfPiece(text: string, start: number): number {
  if (text.length - start <= PIECE_LENGTH) return text.length;
  const piece = text.slice(start, start + PIECE_LENGTH);
  for (const gap of ["\n\n", "\n", " "]) {
    const at = piece.lastIndexOf(gap);
    if (at > PIECE_LENGTH / 2) return start + at + gap.length;
  }
  return start + piece.replace(/[\ud800-\udbff]$/, "").length;
}

/** Matched only to be passed over, since a comment in code can look like a heading. */
const FENCED = /^[ \t>]*(?<fence>`{3,}(?=[^`\n]*$)|~{3,})[\s\S]*?(?:^[ \t>]*\k<fence>|(?![\s\S]))/;
const HEADING = /^[ \t>]*#{1,6}[ \t].*|^.+(?=\r?\n(?:=+|-+)$)/;
const FENCED_OR_HEADING = new RegExp(`${FENCED.source}|${HEADING.source}`, "gm");
/** Tags, entities, links' addresses and attributes, of which an anchor holds nothing. */
const MARKUP = /<[^<>]*>|&#?\w+;|\]\([^()]*\)|\{[^{}]*\}/g;

/**
 * Where the heading with this anchor starts in some Markdown. The worker has no parser, so this goes by letters and
 * digits, and gives 0 if none fits.
 */
export function startOfSection(markdown: string, anchor: string): number {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const headings = [...markdown.matchAll(FENCED_OR_HEADING)].filter(({ groups }) => !groups?.fence);
  const called = (name: string) => {
    const letters = lettersOf(name);
    return headings.filter(([line]) => lettersOf(line) === letters || lettersOf(line.replace(MARKUP, "")) === letters);
  };
  const withId = headings.find(([line]) => line.includes(`{#${anchor}}`));
  // The second heading with the same text has `-1` after its anchor.
  const [, name = "", repeat] = /^(.+)-(\d+)$/.exec(anchor) ?? [];
  return (withId ?? called(anchor)[0] ?? called(name)[Number(repeat)])?.index ?? 0;
}
