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

/** Undoes the escaping of HTML that Gatefold itself wrote. It knows too few entities to read anyone else's. */
export function unescapeHtml(html: string): string {
  const characters: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };
  return html.replace(/&(amp|lt|gt|quot|#x27);/g, (entity, name: string) => characters[name] ?? entity);
}

/** Markup that is safe as it is. Outside the tag, make one only of what a template, the sanitiser or the tag wrote. */
export class Html {
  constructor(readonly text: string) {}
}

export type Fill = Html | string | number | false | null | undefined | readonly Fill[];

/**
 * The one way to write HTML. It escapes every value that is not `Html`, joins lists, and leaves out false, null and
 * undefined. Where the template runs over several lines, the breaks and their indentation are dropped; `\n` is kept.
 */
export function html(template: TemplateStringsArray, ...fills: readonly Fill[]): Html {
  const parts = partsOf(template);
  let text = "";
  for (let index = 0; index < parts.length; index++) text += parts[index] + textOf(fills[index]);
  return new Html(text);
}

/** `separator` stands between the items. */
export function joinHtml(items: readonly Fill[], separator: Fill): Html {
  return new Html(items.map(textOf).join(textOf(separator)));
}

/** An attribute with no value, such as `checked`. */
export function flag(name: string, isSet: boolean): Html {
  return new Html(isSet ? ` ${name}` : "");
}

function textOf(fill: Fill): string {
  if (fill instanceof Html) return fill.text;
  if (typeof fill === "string") return escapeHtml(fill);
  if (typeof fill === "number") return String(fill);
  return fill ? fill.map(textOf).join("") : "";
}

const knownParts = new WeakMap<TemplateStringsArray, readonly string[]>();

function partsOf(template: TemplateStringsArray): readonly string[] {
  let parts = knownParts.get(template);
  if (!parts) {
    parts = template.map((part, index) => {
      // Only the raw text tells a line break in the source from a `\n`.
      const breaks = [...(template.raw[index]?.match(/\n|\\n/g) ?? [])];
      return part.replace(/\n */g, (found) => (breaks.shift() === "\n" ? "" : found));
    });
    knownParts.set(template, parts);
  }
  return parts;
}
