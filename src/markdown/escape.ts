const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  // NUL marks slots and references in HTML that is still being built, so no text may bring its own.
  "\0": "\ufffd",
};

/** Safe as an element's text, and inside a double-quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"\0]/g, (character) => ENTITIES[character] ?? character);
}
