import type { MarkdownIt, Token } from "markdown-it";
import type { Html } from "../base/html.js";
import type { Holes } from "./holes.js";
import type { Omissions } from "./omissions.js";
import type { RenderOptions } from "./options.js";
import type { TexMacros } from "./tex-macros.js";

/** One addition to CommonMark. Each has a file in syntax/ and a line in the table in engine.ts. */
export type Syntax = {
  /** Adds its rules to the parser. */
  install?(markdown: MarkdownIt, options: RenderOptions): void;
  /** How its own tokens are written, by their type. */
  readonly tokens?: Readonly<Record<string, TokenWriter>>;
  /** How fenced code is written, by its language in lower case. This HTML is never sanitised. */
  readonly fences?: Readonly<Record<string, FenceWriter>>;
};

/** In a passage with raw HTML the result is sanitised. Wrap it in `holes.element` to keep it whole. */
export type TokenWriter = (token: Token, context: WriteContext) => Html;

export type FenceWriter = (code: string, options: RenderOptions) => Html;

export type WriteContext = {
  readonly options: RenderOptions;
  readonly holes: Holes;
  readonly omissions: Omissions;
  /** The token's line in the file. */
  readonly line: number;
  /** The passage's `#tags` so far. */
  readonly tags: string[];
  /** Those that its formulas have defined so far, and those from around it. */
  readonly macros: TexMacros;
};
