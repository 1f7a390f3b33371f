/** Typed text with no line breaks, control characters or marks that reorder it, so that it cannot pass for what surrounds it. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ")
    .trim()
    .normalize("NFC");
}
