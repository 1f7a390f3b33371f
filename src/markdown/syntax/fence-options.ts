import type { StateCore, Token } from "markdown-it";
import type { GeneratorName } from "../../base/generator-names.js";
import { Html } from "../../base/html.js";
import { argumentsOf, firstOf } from "../blocks/arguments.js";
import { captionTokens } from "../blocks/nesting.js";
import { blockToken } from "../blocks/tokens.js";
import type { Syntax } from "../syntax.js";

/** `lines` is a list of ranges to mark, such as "2,4-6". */
type FenceOptions = { readonly language: string; readonly title?: string; readonly lines?: string };

const LANGUAGE = /^\s*(?:\{\s*\.)?((?:(?!:(?:no-)?line-numbers)[^\s{}[,=])*)(?![^\s{}[,:])/;
const MARKED_LINES = /\{([\d,\s-]+)\}|(?:hl|mark)_lines=(\[[^\]]*\]|"[^"]*"|[\d\s-]+)/;
/** Comments in code that are addressed to the tool. */
const VITEPRESS_NOTE = /(?:\/\/|#|<!--|\/\*|--) ?\[!code [^\]]{1,30}\](?: ?(?:-->|\*\/))?/;
const DOCUSAURUS_NOTE = /^\s*(?:\/\/|#|<!--|\{?\/\*|--) ?highlight-(next-line|start|end)\b/;
const TWOSLASH_CUT = /^\/\/ ---cut(?:-before)?---\n/m;

/** `js{2,4}`, `js title="a.js"`, `sh [npm]`, `rust,ignore`. A fence keeps its language alone, and gets `meta.marked`. */
export const fenceOptions: Syntax = {
  install: (markdown, { generator }) =>
    markdown.core.ruler.before("inline", "fence_options", (state) => {
      if (!state.tokens.some(isFence)) return;
      state.tokens = state.tokens.flatMap((token) => (isFence(token) ? withOptions(state, token, generator) : token));
    }),
};

export function fenceOptionsOf(info: string): FenceOptions {
  const [start = "", language = ""] = LANGUAGE.exec(info) ?? [];
  const rest = info.slice(start.length, start.length + 1000);
  if (rest.trim() === "") return { language };
  const [, braced, listed] = MARKED_LINES.exec(rest) ?? [];
  const given = argumentsOf(rest.replace(/[{}]/g, " "));
  const title = firstOf(given, "title", "filename") ?? /(?<![=\w"'])\[(.+)\]/.exec(rest)?.[1];
  return { language, title, lines: braced ?? listed };
}

/** Starts each marked line with an empty element, which the CSS stretches. One around it could cut a highlighted span. */
export function withMarkedLines(code: Html, { meta }: Token): Html {
  const marked = meta?.marked as ReadonlySet<number> | undefined;
  if (!marked) return code;
  const lines = code.text.split("\n");
  const mark = (index: number): string =>
    marked.has(index) && index < lines.length - 1 ? '<span class="marked-line"></span>' : "";
  return new Html(lines.map((line, index) => mark(index) + line).join("\n"));
}

function isFence({ type }: Token): boolean {
  return type === "fence";
}

function withOptions(state: StateCore, fence: Token, generator: GeneratorName | null): Token[] {
  const { language, title, lines } = fenceOptionsOf(fence.info);
  if (generator === "vitepress" && /\btwoslash\b/.test(fence.info)) {
    fence.content = (fence.content.split(TWOSLASH_CUT).at(-1) ?? "").replace(/^\/\/ @(?!ts-)\w+.*\n/gm, "");
  }
  // mdBook folds these lines away, and shows them without their mark on request.
  if (generator === "mdbook" && language === "rust")
    fence.content = fence.content.replace(/^( *)#(?: |$|(?=#))/gm, "$1");
  fence.info = language;
  if (lines || (generator && /highlight-|\[!code /.test(fence.content))) markLines(fence, lines ?? "", generator);
  if (!title || fence.meta?.isLabelled) return [fence];
  const open = blockToken(state, "titled_code_open", "figure", 1, "titled-code");
  return [open, ...captionTokens(state, title), fence, blockToken(state, "titled_code_close", "figure", -1)];
}

function markLines(fence: Token, list: string, generator: GeneratorName | null): void {
  const ranges = Array.from(list.matchAll(/(\d+)(?:-(\d+))?/g), ([, from, to = from]) => ({
    from: Number(from),
    to: Number(to),
  }));
  const marked = new Set<number>();
  const kept: string[] = [];
  let note: string | undefined;
  for (const line of fence.content.split("\n")) {
    const own = generator === "docusaurus" ? DOCUSAURUS_NOTE.exec(line)?.[1] : undefined;
    if (own) {
      note = own;
      continue;
    }
    // A line that is to be removed keeps its note, without which it would read as one to add.
    const isNoted = generator === "vitepress" && VITEPRESS_NOTE.test(line) && !line.includes("[!code --]");
    const isListed = ranges.some(({ from, to }) => from <= kept.length + 1 && kept.length < to);
    if (isNoted || isListed || (note && note !== "end")) marked.add(kept.length);
    if (note !== "start") note = undefined;
    kept.push(isNoted ? line.replace(VITEPRESS_NOTE, "").trimEnd() : line);
  }
  fence.content = kept.join("\n");
  fence.meta = { ...fence.meta, marked };
}
