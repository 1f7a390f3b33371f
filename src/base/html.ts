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

/** Markup that is safe as it is. */
export class Html {
  constructor(readonly text: string) {}
}

export type Fill = Html | string | number | false | null | undefined | readonly Fill[];

/** Escapes every value that is not `Html`. The template's own line breaks are dropped. */
export function html(parts: TemplateStringsArray, ...fills: readonly Fill[]): Html {
  return new Html(parts.map((part, index) => part.replace(/\n\s*/g, "") + textOf(fills[index])).join(""));
}

function textOf(fill: Fill): string {
  if (fill instanceof Html) return fill.text;
  if (typeof fill === "string" || typeof fill === "number") return escapeHtml(String(fill));
  return fill ? fill.map(textOf).join("") : "";
}

/** An attribute with no value, such as `checked`. */
export function flag(name: string, isSet: boolean): Html {
  return new Html(isSet ? ` ${name}` : "");
}
