import { type Html, html } from "../../base/html.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";

/** A `base` fence is a query over the vault's notes, which only Obsidian can run. */
export const bases: Syntax = {
  fences: { base: (_, options) => html`<p>${obsidianPlaceholder("Base", options)}</p>` },
};

/** Says that a base or a canvas can only be seen in Obsidian. */
export function obsidianPlaceholder(name: string, { strings }: RenderOptions): Html {
  return html`<span class="placeholder">${strings.obsidian_only?.replace("{name}", () => name) ?? name}</span>`;
}
