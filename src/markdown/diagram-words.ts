// The words that a Mermaid diagram shows, guessed from its source. Mermaid's own parser needs a browser.

const FRONT_MATTER = /^\s*---\n[\s\S]*?\n---\n/;
const COMMENT = /%%\{[\s\S]*?(?:\}%%|$)|%%.*/g;
/** The first line names the kind of diagram, and perhaps its direction. */
const KIND = /^\s*[\w-]+(?: +(?:TB|TD|BT|RL|LR|showData)\b)?/;
const UNSHOWN =
  /^[ \t]*(?:classDef|style|linkStyle|click|direction|autonumber|(?:de)?activate|dateFormat|axisFormat|rect|class \S+ \w+;?$)(?!\S).*|:::[\w-]+|<\/?[a-z]+ ?\/?>/gm;
const KEYWORD =
  /^[ \t]*(?:participant|actor|subgraph|end|loop|alt|else|opt|par|and|title|section|state|class|[Nn]ote(?: over| left of| right of)?)(?!\S)/gm;
/** An id that is given a label is not shown itself. */
const LABELLED_ID = /\b\w+(?=[[({]| as )/g;
const LABEL = /\[[^[\]\n]*\]|\([^()\n]*\)|\{[^{}\n]*\}|"[^"\n]*"|\|[^|\n]*\||(?::| as ).*/;
const LABEL_OR_WORD = new RegExp(`(${LABEL.source})|[\\p{L}\\p{M}\\p{N}_]{2,}`, "gu");

export function diagramWordsOf(source: string): string {
  const title = /^title:(.*)/m.exec(FRONT_MATTER.exec(source)?.[0] ?? "")?.[1] ?? "";
  const body = [FRONT_MATTER, COMMENT, KIND, UNSHOWN, KEYWORD].reduce(
    (text, unshown) => text.replace(unshown, " "),
    source,
  );
  const ids = new Set(body.match(LABELLED_ID));
  const shown = Array.from(body.matchAll(LABEL_OR_WORD), ([word, label]) =>
    label ? label.replace(/^:|^ as |[[\](){}"|]/g, " ") : ids.has(word) ? "" : word,
  );
  return [title, ...shown.filter((text) => /[\p{L}\p{N}]/u.test(text))].join(" ");
}
