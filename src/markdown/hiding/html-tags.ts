/** A start or end tag. `name` is in lower case. */
export type HtmlTag = {
  readonly name: string;
  readonly isEnd: boolean;
  /** It has no content, and so no end tag. */
  readonly isEmpty: boolean;
  /** Their names, in lower case. */
  readonly attributes: readonly string[];
  readonly from: number;
  readonly to: number;
};

const ATTRIBUTE = String.raw`(?:\s+|(?<=["']))([^\s"'<>=/]+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?`;
const TAG = new RegExp(String.raw`<(/?)([a-z][\w.-]*)((?:${ATTRIBUTE}){0,100})\s*(/?)>`, "gi");
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** The tags as they are written. An HTML parser would close and move elements, which Vue and Markdown do not. */
export function htmlTagsIn(text: string): HtmlTag[] {
  return Array.from(text.matchAll(TAG), ({ 0: whole, 1: slash, 2: typed = "", 3: rest = "", 5: last, index }) => {
    const name = typed.toLowerCase();
    const attributes = Array.from(rest.matchAll(new RegExp(ATTRIBUTE, "g")), ([, key = ""]) => key.toLowerCase());
    const isEmpty = last === "/" || VOID.test(name);
    return { name, isEnd: slash === "/", isEmpty, attributes, from: index, to: index + whole.length };
  });
}

/** Where the element of each start tag ends. One that is never closed has no entry. */
export function elementEnds(tags: readonly HtmlTag[]): Map<HtmlTag, number> {
  const ends = new Map<HtmlTag, number>();
  const open = new Map<string, HtmlTag[]>();
  for (const tag of tags) {
    const sameName = open.get(tag.name) ?? [];
    open.set(tag.name, sameName);
    const start = tag.isEnd ? sameName.pop() : tag.isEmpty ? tag : undefined;
    if (start) ends.set(start, tag.to);
    else if (!tag.isEnd) sameName.push(tag);
  }
  return ends;
}
