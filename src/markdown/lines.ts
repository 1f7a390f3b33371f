/** Lines of a page, each with its number in the file, so that errors point to the right line after text is cut out. */
export type Lines = { readonly text: readonly string[]; readonly numbers: readonly number[] };

export function linesOf(body: string, firstNumber: number): Lines {
  const text = body.split("\n");
  return { text, numbers: text.map((_, index) => firstNumber + index) };
}

export function sliceLines({ text, numbers }: Lines, from: number, to: number): Lines {
  return { text: text.slice(from, to), numbers: numbers.slice(from, to) };
}

/** An index past the end counts as the last line. */
export function numberAt({ numbers }: Lines, index: number): number {
  return numbers[index] ?? numbers.at(-1) ?? 1;
}

/** The position of each line once they are joined with line breaks, and last that of a line after them. */
export function lineStarts(lines: readonly string[]): number[] {
  const starts = [0];
  let position = 0;
  for (const line of lines) {
    position += line.length + 1;
    starts.push(position);
  }
  return starts;
}

/** Calls `find` on each line that a quick test lets through. Most lines of a page fail it, and then cost next to nothing. */
export function searchLines<Found>(
  lines: readonly string[],
  test: RegExp,
  find: (line: string, index: number) => Found[],
): Found[] {
  const found: Found[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (test.test(line)) found.push(...find(line, index));
  }
  return found;
}
