import { type Document, LineCounter, parseDocument } from "yaml";

/** Several readers may hold the same one, so none may change it. */
export type ParsedYaml = { readonly document: Document; readonly lines: LineCounter };

/** One change of `_users.yml` opens, checks and reads the same text in turn. Only one is kept: it takes 20 times its text's size. */
let kept: { readonly text: string; readonly parsed: ParsedYaml } | undefined;

/** Every scalar is text, and repeated keys are left for the caller to report. */
export function parseYamlDocument(text: string): ParsedYaml {
  if (kept?.text === text) return kept.parsed;
  // The groups and pages that are read in between must not push a long file out.
  if (kept && text.length < kept.text.length / 2) return parse(text);
  // Frees its memory before the parser needs more.
  kept = undefined;
  kept = { text, parsed: parse(text) };
  return kept.parsed;
}

function parse(text: string): ParsedYaml {
  const lines = new LineCounter();
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter: lines };
  return { document: parseDocument(text, options), lines };
}
