import { escapeHtml } from "../../markdown/escape.js";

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
