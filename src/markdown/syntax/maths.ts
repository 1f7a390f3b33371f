import type { StateBlock, StateInline } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import { Html, html } from "../../base/html.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";

// `$a and $b` and `$HOME/$USER` are prose: a closing dollar follows no space, and no letter or digit follows it.
const INLINE =
  /\$\$([^$]{1,5000})\$\$|\$`([^`]{1,1000})`\$|\$(?![\s$])((?:\\.|[^$`\\\n]){1,1000})(?<!\s)\$(?![A-Za-z\d])/y;
const MAX_BLOCK_LINES = 200;

/** `$…$`, `$$…$$` and a `math` fence. A `maths` token's `markup` is "$$" if it is displayed on its own. */
export const maths: Syntax = {
  install(markdown) {
    markdown.inline.ruler.after("escape", "maths", readInline);
    markdown.block.ruler.before("fence", "maths", readBlock, { alt: ["paragraph"] });
  },
  tokens: { maths: ({ content, markup }, { holes, options }) => holes.element(typeset(content, markup, options)) },
  fences: { math: (tex, options) => typeset(tex, "$$", options) },
};

function readInline(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "$" || /[A-Za-z\d]/.test(state.src.charAt(state.pos - 1))) return false;
  INLINE.lastIndex = state.pos;
  const [whole, displayed, quoted, plain] = INLINE.exec(state.src) ?? [];
  if (whole === undefined || state.pos + whole.length > state.posMax) return false;
  const token = { content: displayed ?? quoted ?? plain, markup: displayed ? "$$" : "$" };
  if (!silent) Object.assign(state.push("maths", "", 0), token);
  state.pos += whole.length;
  return true;
}

function readBlock(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const isDollars = (line: number): boolean =>
    state.src.slice(entryOf(state.bMarks, line) + entryOf(state.tShift, line), state.eMarks[line]).trimEnd() === "$$";
  if (!isDollars(start)) return false;
  for (let last = start + 1; last < Math.min(end, start + MAX_BLOCK_LINES) && !state.isEmpty(last); last++) {
    if (!isDollars(last)) continue;
    if (silent) return true;
    const content = state.getLines(start + 1, last, state.blkIndent, false);
    Object.assign(state.push("maths", "", 0), { content, markup: "$$", map: [start, last + 1] });
    state.line = last + 1;
    return true;
  }
  return false;
}

/** What cannot be typeset is shown as code. */
function typeset(tex: string, dollars: string, options: RenderOptions): Html {
  const markup = options.typeset(tex, dollars === "$$");
  return markup === null ? html`<code>${dollars}${tex}${dollars}</code>` : new Html(markup);
}
