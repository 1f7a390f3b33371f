/** Lines of a page, each with its number in the file, so that text can be cut out and errors still point home. */
export type Lines = { readonly text: readonly string[]; readonly numbers: readonly number[] };

export function linesOf(body: string, firstNumber: number): Lines {
  const text = body.split("\n");
  return { text, numbers: text.map((_, index) => firstNumber + index) };
}

export function sliceLines({ text, numbers }: Lines, from: number, to: number): Lines {
  return { text: text.slice(from, to), numbers: numbers.slice(from, to) };
}

export function numberAt({ numbers }: Lines, index: number): number {
  return numbers[index] ?? numbers.at(-1) ?? 1;
}
