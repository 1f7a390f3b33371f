import { createRequire } from "node:module";
import type { HLJSApi } from "highlight.js";

// The library is loaded when a page first needs it, and few pages need its uncommon languages.
const require = createRequire(import.meta.url);

/** Longer blocks are shown plain. The highlighter's time grows faster than its input. */
const HIGHLIGHT_LIMITS = { characters: 100_000, line: 2000 };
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
