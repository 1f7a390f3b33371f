/** The `>` marks that a line of Markdown starts with, and a space after them. Empty outside a quote. */
export function quoteMarksOf(line: string | undefined): string {
  return /^[ \t>]*> ?/.exec(line ?? "")?.[0] ?? "";
}

/** How many quotes a line is in, by its marks. */
export function quoteDepthOf(line: string | undefined): number {
  return quoteMarksOf(line).split(">").length - 1;
}
