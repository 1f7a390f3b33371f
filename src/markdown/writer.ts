import type { Env, MarkdownIt, Token } from "markdown-it";
import { escapeHtml } from "../base/html.js";
import { pictureName, tagUrl } from "../base/url.js";
import { readAddress } from "./address.js";
import { TooComplex } from "./document.js";
import type { RenderOptions } from "./engine.js";
import type { Holes } from "./holes.js";
import { type Lines, numberAt } from "./lines.js";
import type { SectionPlace } from "./section-places.js";
import { applyOption } from "./syntax/wiki-links.js";

/** A long link definition that is used many times would otherwise make a small page huge. */
export const MAX_ADDRESS_CHARACTERS = 16_000_000;

export type WriterInput = {
  readonly markdown: MarkdownIt;
  readonly options: RenderOptions;
  readonly env: Env;
  readonly lines: Lines;
  readonly holes: Holes;
  readonly places: ReadonlyMap<Token | null, readonly SectionPlace[]>;
};

/** Turns one passage's tokens into HTML. What it has no rule for is left to markdown-it. */
export class Writer {
  readonly tags: string[] = [];
  #line = 0;
  #inLink = false;
  #addressCharacters = 0;

  constructor(private readonly input: WriterInput) {}

  write(tokens: Token[]): string {
    return this.#sectionsAfter(null) + this.#run(tokens);
  }

  #run(tokens: Token[]): string {
    const { markdown, env } = this.input;
    const { renderer, options } = markdown;
    let html = "";
    tokens.forEach((token, index) => {
      this.#line = token.map?.[0] ?? this.#line + Number(token.type.endsWith("break"));
      const blockId = token.meta?.blockId;
      const anchor = typeof blockId === "string" ? `<span id="${blockId}"></span>` : "";
      const own =
        this.#own(token, tokens, index) ??
        renderer.rules[token.type]?.(tokens, index, options, env, renderer) ??
        renderer.renderToken(tokens, index, options);
      html += (token.tag === "li" ? own + anchor : anchor + own) + this.#sectionsAfter(token);
    });
    return html;
  }

  #own(token: Token, tokens: readonly Token[], index: number): string | undefined {
    const { holes, options } = this.input;
    switch (token.type) {
      case "inline":
        return this.#run(token.children ?? []);
      case "softbreak":
        return token.block ? "" : undefined;
      case "link_open":
        this.#inLink = true;
        return this.#startTag(token, "href");
      case "link_close":
        this.#inLink = false;
        return "</a>";
      case "image":
        return this.#embed(token);
      case "include":
        return this.#include(token);
      case "fence":
      case "code_block":
        return `${holes.element(this.#code(token))}\n`;
      case "maths":
        return holes.element(this.#maths(token.content, token.markup === "$$"));
      case "checkbox": {
        const label = escapeHtml(options.strings[token.content === "x" ? "task_done" : "task_open"] ?? "");
        return holes.element(
          `<input type="checkbox" disabled${token.content === "x" ? " checked" : ""} aria-label="${label}">`,
        );
      }
      case "tag":
        this.tags.push(token.content);
        return holes.element(tagLink(options.basePath, token.content));
      case "placeholder":
        return this.#placeholder(token.content);
      case "s_open":
      case "s_close":
        return token.nesting === 1 ? "<del>" : "</del>";
      case "table_open":
        // A block that scrolls sideways must be reachable by keyboard.
        return '<table tabindex="0">\n';
      case "th_open":
      case "td_open":
        // A screen reader would announce an empty header for each cell below it.
        if (tokens[index + 1]?.content === "") for (const tag of [token, tokens[index + 2] ?? token]) tag.tag = "td";
        // The content security policy allows no `style` attribute.
        token.attrs = token.attrs?.map(([, side]) => ["align", String(side).replace("text-align:", "")]) ?? null;
        return undefined;
      default:
        return undefined;
    }
  }

  #sectionsAfter(token: Token | null): string {
    const { places, holes } = this.input;
    return (
      places
        .get(token)
        ?.map((place) => holes.element({ kind: "section", ...place }))
        .join("") ?? ""
    );
  }

  #startTag(token: Token, attribute: "href" | "src"): string {
    const { holes, lines } = this.input;
    const value = String(token.attrGet(attribute));
    this.#addressCharacters += value.length + String(token.attrGet("title") ?? "").length;
    if (this.#addressCharacters > MAX_ADDRESS_CHARACTERS) {
      throw new TooComplex(`the addresses of links come to more than ${MAX_ADDRESS_CHARACTERS} characters`);
    }
    const address = holes.address({
      attribute,
      value,
      wiki: token.meta?.wiki === true,
      line: numberAt(lines, this.#line),
    });
    const others = (token.attrs ?? []).filter(([name]) => name !== attribute);
    return `<${token.tag}${address}${others.map(([name, text]) => ` ${name}="${escapeHtml(String(text))}"`).join("")}>`;
  }

  #embed(token: Token): string {
    if (token.tag !== "img") {
      token.attrSet("controls", "");
      return `${this.#startTag(token, "src")}</${token.tag}>`;
    }
    const words = (token.children ? plainText(token) : token.content).split("|");
    const isSized = this.input.options.style === "obsidian" && applyOption(token, words.at(-1)?.trim() ?? "");
    const alt = (isSized ? words.slice(0, -1) : words).join("|");
    token.attrSet("alt", alt || (this.#inLink ? pictureName(String(token.attrGet("src"))) : ""));
    return this.#startTag(token, "src");
  }

  #include(token: Token): string {
    const { holes, lines, options } = this.input;
    const typed = {
      attribute: "href",
      value: String(token.attrGet("src")),
      wiki: true,
      line: numberAt(lines, this.#line),
    } as const;
    const reference = readAddress(typed, options.oldUrls);
    if (reference === null || typeof reference === "string" || reference.onGithub)
      return `<a${holes.address(typed)}>${escapeHtml(token.content)}</a>`;
    return holes.element({ kind: "include", reference, label: token.content, alone: token.block });
  }

  #code({ info, content }: Token): string {
    const { markdown, options } = this.input;
    const [language = ""] = markdown.utils.unescapeAll(info).trim().split(/\s/);
    const kind = language.toLowerCase();
    if (kind === "math") return this.#maths(content, true);
    if (kind === "base" && options.style === "obsidian") return `<p>${this.#placeholder("Base")}</p>`;
    if (kind === "mermaid") return `<pre class="mermaid" tabindex="0">${escapeHtml(content)}</pre>`;
    const html = (kind !== "" && options.highlight(content, kind)) || escapeHtml(content);
    return `<pre tabindex="0"><code${language && ` class="language-${escapeHtml(language)}"`}>${html}</code></pre>`;
  }

  #maths(tex: string, displayed: boolean): string {
    const dollars = displayed ? "$$" : "$";
    return this.input.options.typeset(tex, displayed) ?? `<code>${escapeHtml(dollars + tex + dollars)}</code>`;
  }

  #placeholder(name: string): string {
    const text = this.input.options.strings.obsidian_only?.replace("{name}", () => name) ?? name;
    return `<span class="placeholder">${escapeHtml(text)}</span>`;
  }
}

export function tagLink(basePath: string, tag: string): string {
  return `<a class="tag" href="${escapeHtml(tagUrl(basePath, tag))}">#${escapeHtml(tag)}</a>`;
}

/** An inline token's words, without markup. */
export function plainText(token: Token | undefined, emojiAsNames = false): string {
  const wordsOf = (child: Token): string => {
    if (child.type === "emoji") return emojiAsNames ? child.markup : child.content;
    if (child.type.endsWith("break")) return " ";
    if (child.type === "image") return token?.type === "image" ? plainText(child) : "";
    return ["text", "text_special", "code_inline", "maths", "tag"].includes(child.type) ? child.content : "";
  };
  return (token?.children ?? []).map(wordsOf).join("");
}
