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
  if (!/[&<>"\0]/.test(text)) return text;
  return text.replace(/[&<>"\0]/g, (character) => ENTITIES[character] ?? character);
}

/** Undoes the escaping of HTML that Gatefold itself wrote. It is no reader of anyone else's. */
export function unescapeHtml(html: string): string {
  const characters: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };
  return html.replace(/&(amp|lt|gt|quot|#x27);/g, (entity, name: string) => characters[name] ?? entity);
}
