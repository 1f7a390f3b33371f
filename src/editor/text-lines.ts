export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** A line of only `>` marks is a blank line inside a quote. What lies beyond either end of a text is blank too. */
export function isBlank(line: string | undefined): boolean {
  return line === undefined || !/[^\s>]/.test(line);
}
