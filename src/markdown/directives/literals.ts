// Braces that are to be shown. In prose each becomes an entity, so that no tag or shortcode is read there. Which text is
// code is known only once all directives are replaced, so until then a brace has a stand-in.

import type { GeneratorName } from "../../base/generator-names.js";
import { IndexedText } from "../indexed-text.js";
import { NONCHARACTERS } from "../noncharacters.js";
import type { Passage } from "../passages.js";

const BRACE = NONCHARACTERS.brace;

export function asLiteral(text: string): string {
  return text.replace(/\{[{%#]+/g, (marks) => marks.replaceAll("{", BRACE));
}

export function withLiterals({ lines, sections }: Passage, generator: GeneratorName | null, isCode = false): Passage {
  const inner = sections.map((section) => ({ ...section, ...withLiterals(section, generator) }));
  if (!lines.text.some((line) => line.includes(BRACE))) return { lines, sections: inner };
  const text = new IndexedText(lines, generator);
  const prose = isCode ? "" : text.prose();
  const shown = text.source.replaceAll(BRACE, (_, index: number) => (prose[index] === BRACE ? "&#123;" : "{"));
  return { lines: { ...lines, text: shown.split("\n") }, sections: inner };
}
