import type { Env, Token } from "markdown-it";
import { type Html, html } from "../base/html.js";
import { pictureName } from "../base/url.js";
import { newlyReadIn } from "./address.js";
import { TooComplex } from "./document.js";
import type { MarkdownEngine } from "./engine.js";
import type { Holes } from "./holes.js";
import { hasIncludeMark } from "./include-marks.js";
import { type Lines, numberAt } from "./lines.js";
import type { Omissions } from "./omissions.js";
import { highlighted, type RenderOptions } from "./options.js";
import type { RawHtml } from "./raw-html.js";
import type { SectionPlace } from "./section-places.js";
import { withMarkedLines } from "./syntax/fence-options.js";
import { applyOption } from "./syntax/wiki-links.js";
import type { TexMacros } from "./tex-macros.js";

/** A long link definition that is used many times would otherwise make a small page huge. */
const MAX_ADDRESS_CHARACTERS = 16_000_000;

type WriterInput = {
  readonly engine: MarkdownEngine;
  readonly options: RenderOptions;
  readonly env: Env;
  readonly lines: Lines;
  readonly holes: Holes;
  readonly omissions: Omissions;
  readonly macros: TexMacros;
  readonly places: ReadonlyMap<Token | null, readonly SectionPlace[]>;
};

/** Turns one passage's tokens into HTML. A token that neither this nor a syntax writes is left to markdown-it. */
export class Writer {
  readonly tags: string[] = [];
  readonly rawHtml: RawHtml[] = [];
  /** An index into the passage's lines. */
  #line = 0;
  #inLink = false;
  #addressCharacters = 0;

  constructor(private readonly input: WriterInput) {}

  write(tokens: Token[]): string {
    return this.#sectionsAfter(null) + this.#writeAll(tokens);
  }

  #writeAll(tokens: Token[]): string {
    const { engine, env } = this.input;
    const { renderer, options } = engine.markdown;
    let output = "";
    tokens.forEach((token, index) => {
      this.#line = token.map?.[0] ?? this.#line + Number(token.type.endsWith("break"));
      const blockId = token.meta?.blockId;
      const anchor = typeof blockId === "string" ? html`<span id="${blockId}"></span>`.text : "";
      const own =
        this.#writeToken(token, tokens, index) ??
        renderer.rules[token.type]?.(tokens, index, options, env, renderer) ??
        renderer.renderToken(tokens, index, options);
      output += (token.tag === "li" ? own + anchor : anchor + own) + this.#sectionsAfter(token);
    });
    return output;
  }

  /** Undefined leaves the token to markdown-it. */
  #writeToken(token: Token, tokens: readonly Token[], index: number): string | undefined {
    const { engine, holes, omissions, macros, lines, options } = this.input;
    switch (token.type) {
      case "inline":
        return this.#writeAll(token.children ?? []);
      case "softbreak":
        if (token.block) return "";
        // A displayed formula has a line of its own, and a break after it would add an empty one.
        return tokens[index - 1]?.type === "maths" && tokens[index - 1]?.markup === "$$" ? "\n" : undefined;
      case "html_block":
      case "html_inline":
        this.rawHtml.push({ text: token.content, index: this.#line });
        if (token.type === "html_inline") this.#line += token.content.split("\n").length - 1;
        return undefined;
      case "heading_open": {
        const aliases = ((token.meta?.aliases ?? []) as string[]).map((id) => html`<span id="${id}"></span>`);
        return html`<${token.tag}${token.attrs?.map(([name, text]) => html` ${name}="${text}"`)}>${aliases}`.text;
      }
      case "link_open":
        this.#inLink = true;
        return this.#startTag(token, "href").text;
      case "link_close":
        this.#inLink = false;
        return "</a>";
      case "image":
        return this.#embed(token).text;
      case "fence":
      case "code_block":
        return `${holes.element(this.#code(token)).text}\n`;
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
      default: {
        const write = engine.tokenWriters.get(token.type);
        return write?.(token, { options, holes, omissions, macros, line: numberAt(lines, this.#line), tags: this.tags })
          .text;
      }
    }
  }

  #sectionsAfter(token: Token | null): string {
    const { places, holes } = this.input;
    const here = places.get(token);
    return here ? html`${here.map((place) => holes.element({ kind: "section", ...place }))}`.text : "";
  }

  #startTag(token: Token, attribute: "href" | "src"): Html {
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
      ...newlyReadIn(token),
      ...(token.tag === "img" && !token.attrGet("width") && !token.attrGet("height") && { isUnsized: true }),
    });
    const others = (token.attrs ?? []).filter(([name]) => name !== attribute);
    return html`<${token.tag}${address}${others.map(([name, text]) => html` ${name}="${text}"`)}>`;
  }

  #embed(token: Token): Html {
    if (token.tag !== "img") {
      token.attrSet("controls", "");
      return html`${this.#startTag(token, "src")}</${token.tag}>`;
    }
    const words = (token.children ? plainText(token) : token.content).split("|");
    const isSized = this.input.options.style === "obsidian" && applyOption(token, words.at(-1)?.trim() ?? "");
    const alt = (isSized ? words.slice(0, -1) : words).join("|");
    token.attrSet("alt", alt || (this.#inLink ? pictureName(String(token.attrGet("src"))) : ""));
    return this.#startTag(token, "src");
  }

  #code(token: Token): Html {
    const { info, content } = token;
    const { engine, options } = this.input;
    const [language = ""] = engine.markdown.utils.unescapeAll(info).trim().split(/\s/);
    const kind = language.toLowerCase();
    const writeFence = engine.fenceWriters.get(kind);
    if (writeFence && !hasIncludeMark(content)) return writeFence(content, options);
    const code = withMarkedLines(
      this.input.holes.code(content, kind, (text) => highlighted(text, kind, options)),
      token,
    );
    return html`<pre tabindex="0"><code${language && html` class="language-${language}"`}>${code}</code></pre>`;
  }
}

/** An inline token's words, without markup. */
export function plainText(token: Token | undefined, emojiAsNames = false): string {
  const wordsOf = (child: Token): string => {
    if (child.type === "emoji") return emojiAsNames ? child.markup : child.content;
    if (child.type.endsWith("break")) return " ";
    if (child.type === "image") return token?.type === "image" ? plainText(child) : "";
    return ["text", "text_special", "code_inline", "maths", "tag", "keys"].includes(child.type) ? child.content : "";
  };
  return (token?.children ?? []).map(wordsOf).join("");
}
