import GithubSlugger from "github-slugger";
import MarkdownIt, { type Token } from "markdown-it";
import { Addresses } from "./address.js";
import type { Rendered } from "./document.js";
import { escapeHtml } from "./escape.js";
import { sanitise } from "./sanitise.js";
import type { LinkStyle } from "./url.js";
import { wikiLinks } from "./wikilinks.js";

export class Renderer {
  readonly #markdown = new MarkdownIt({ html: true, linkify: true });

  constructor(style: LinkStyle) {
    this.#markdown.linkify.set({ fuzzyLink: false });
    wikiLinks(this.#markdown, style);
    const { rules } = this.#markdown.renderer;
    rules.link_open = rules.image = (tokens, index) => startTag(tokens[index]);
  }

  render(body: string): Rendered {
    const tokens = this.#markdown.parse(body, {});
    // Parsing the HTML again costs as much as the Markdown did, and only raw HTML can be unsafe.
    const hasRawHtml = tokens.some((token) => isRawHtml(token) || token.children?.some(isRawHtml));
    const addresses = new Addresses(body);
    const slugger = new GithubSlugger();
    let line = 0;
    tokens.forEach((token, index) => {
      line = token.map?.[0] ?? line;
      if (token.type === "heading_open") token.attrSet("id", slugger.slug(plainText(tokens[index + 1])));
      if (token.type === "th_open" || token.type === "td_open") alignWithoutStyle(token);
      for (const child of token.children ?? []) {
        if (child.type.endsWith("break")) line++;
        if (child.type !== "link_open" && child.type !== "image") continue;
        if (child.type === "image") child.attrSet("alt", child.children ? plainText(child) : child.content);
        const attribute = child.type === "image" ? "src" : "href";
        const typed = {
          attribute,
          value: String(child.attrGet(attribute)),
          wiki: child.meta?.wiki === true,
          line,
        } as const;
        child.meta = { address: hasRawHtml ? addresses.postpone(typed) : addresses.write(typed) };
      }
    });
    const html = this.#markdown.renderer.render(tokens, this.#markdown.options, {});
    const safe = hasRawHtml ? sanitise(html, (attribute, value) => addresses.writeRaw(attribute, value)) : html;
    return { pieces: addresses.split(safe) };
  }
}

function isRawHtml({ type }: Token): boolean {
  return type === "html_block" || type === "html_inline";
}

function startTag(token: Token | undefined): string {
  const others = (token?.attrs ?? []).filter(([name]) => name !== "href" && name !== "src");
  const attributes = others.map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`).join("");
  return `<${token?.tag}${token?.meta?.address ?? ""}${attributes}>`;
}

function plainText(token: Token | undefined): string {
  return (token?.children ?? [])
    .map((child) => (child.type === "text" || child.type === "code_inline" ? child.content : plainText(child)))
    .join("");
}

/** The content security policy allows no `style` attribute. */
function alignWithoutStyle(cell: Token): void {
  const side = cell.attrGet("style");
  if (side !== null) cell.attrs = [["align", String(side).replace("text-align:", "")]];
}
