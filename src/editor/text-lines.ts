export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** A line of nothing but `>` marks counts too, since it is a blank line inside a quote. */
export function isBlank(line: string): boolean {
  return !/[^\s>]/.test(line);
}
