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

/** Where the heading with this anchor starts in some Markdown. It goes by letters and digits, and gives 0 if none fits. */
export function startOfSection(markdown: string, anchor: string): number {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const headings = [...markdown.matchAll(/^#{1,6}[ \t].*|^.+(?=\r?\n(?:=+|-+)$)/gm)];
  const called = (name: string) =>
    headings.filter(([line]) => lettersOf(line) === lettersOf(name) || line.includes(`{#${name}}`));
  // The second heading with the same text has `-1` after its anchor.
  const [, name = "", repeat] = /^(.+)-(\d+)$/.exec(anchor) ?? [];
  return (called(anchor)[0] ?? called(name)[Number(repeat)])?.index ?? 0;
}
