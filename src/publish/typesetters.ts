import { createRequire } from "node:module";
import type { HLJSApi } from "highlight.js";

// Each library is loaded when a page first needs it: most wikis have no maths, and few use an uncommon language.
const require = createRequire(import.meta.url);

/** Longer blocks are shown plain. The highlighter's time grows faster than its input. */
const HIGHLIGHT_LIMITS = { characters: 100_000, line: 2000 };
const MAX_TEX_CHARACTERS = 10_000;
/** TeX commands that would print an author's text on the build's console. */
const SILENCED = { "\\message": "", "\\errmessage": "", "\\show": "" };
const PLAIN = ["text", "txt", "plaintext", "plain", "none"];
const OTHER_NAMES: Readonly<Record<string, string>> = { posh: "powershell", vimscript: "vim", shell: "bash" };

/** HTML for a code block in the language that its fence names. Null leaves it plain. */
export function highlight(code: string, typed: string): string | null {
  if (PLAIN.includes(typed) || code.length > HIGHLIGHT_LIMITS.characters) return null;
  if (code.split("\n").some((line) => line.length > HIGHLIGHT_LIMITS.line)) return null;
  const language = Object.hasOwn(OTHER_NAMES, typed) ? String(OTHER_NAMES[typed]) : typed;
  const highlighter = commonLanguages().getLanguage(language) ? commonLanguages() : allLanguages();
  return highlighter.getLanguage(language)
    ? highlighter.highlight(code, { language, ignoreIllegals: true }).value
    : null;
}

let common: HLJSApi | undefined;

/**
 * A highlighter of its own. Languages embed each other, so with the shared one a page would look different once some
 * other page had made it load every language.
 */
function commonLanguages(): HLJSApi {
  if (common) return common;
  const shared: HLJSApi = require("highlight.js/lib/common");
  common = shared.newInstance();
  for (const name of shared.listLanguages()) {
    const definition = shared.getLanguage(name)?.rawDefinition;
    if (definition) common.registerLanguage(name, definition);
  }
  return common;
}

function allLanguages(): HLJSApi {
  return require("highlight.js");
}

/** MathML, which browsers lay out with no script, style sheet or font of ours. */
export function typeset(tex: string, displayed: boolean): string | null {
  if (tex.length > MAX_TEX_CHARACTERS) return null;
  const katex: typeof import("katex").default = require("katex");
  try {
    const options = { output: "mathml", displayMode: displayed, strict: false, maxSize: 20 } as const;
    // The content security policy allows no `style` attribute. Text has its quotes escaped.
    return katex.renderToString(tex, { ...options, macros: { ...SILENCED } }).replace(/ style="[^"]*"/g, "");
  } catch {
    return null;
  }
}
