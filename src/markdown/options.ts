import type { GeneratorName } from "../base/generator-names.js";
import { Html, html } from "../base/html.js";
import type { LinkStyle } from "../base/url.js";
import type { TexMacros } from "./tex-macros.js";

export type RenderOptions = {
  readonly style: LinkStyle;
  readonly generator: GeneratorName | null;
  /** Whether the site's tool takes each new line for a line break. */
  readonly breaks?: boolean;
  readonly basePath: string;
  /** The wiki's old addresses, in the form of `bareUrl` and in lower case. */
  readonly oldUrls: readonly string[];
  /** The hosts whose players may be framed. */
  readonly embeds: readonly string[];
  readonly strings: Readonly<Record<string, string>>;
  /** Each returns safe HTML, or null if it cannot. They are passed in because they are too large for the worker. */
  highlight(code: string, language: string): string | null;
  typeset(tex: string, displayed: boolean, macros: Readonly<TexMacros>): string | null;
};

export function highlighted(code: string, language: string, { highlight }: RenderOptions): Html {
  const marked = language !== "" && highlight(code, language);
  return marked ? new Html(marked) : html`${code}`;
}
