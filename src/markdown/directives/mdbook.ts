import { extensionOf, finderOf, type Replacement } from "./directive.js";
import { lineRanges, region, type Selection } from "./selections.js";

/** They run in code too. A backslash escapes any of them, known or not. */
export const mdbookHelpers = finderOf(
  /\\(\{\{#[^{}\n]{0,1000}\}\})|\{\{\s*#(include|rustdoc_include|playground|playpen|title)\s([^{}\n]{1,1000})\}\}/g,
  "anywhere",
  ([escaped, name, rest = ""]): Replacement => {
    if (escaped) return { kind: "literal", text: escaped };
    // It names only the browser's tab.
    if (name === "title") return { kind: "text", text: "" };
    const [path = "", ...part] = (rest.trim().split(/\s/)[0] ?? "").split(":");
    const selection = part.length === 0 ? undefined : selectionOf(part);
    return {
      kind: "include",
      path,
      base: "file",
      selection,
      ...(name?.startsWith("play") && { fence: extensionOf(path) }),
    };
  },
);

/** `2` is one line, `2:` runs to the end, and a word is an anchor. */
function selectionOf(part: readonly string[]): Selection {
  const [first = "", last = first] = part;
  if (/^\d*$/.test(first)) return lineRanges(part.join(":"), [[first, last]]);
  return region(first, anchorIn, hasNoStrayEnd);
}

function anchorIn(line: string): { isEnd: boolean; name: string } | undefined {
  const [, isEnd, name] = /ANCHOR(_END)?:\s*([\w-]+)/.exec(line) ?? [];
  return name === undefined ? undefined : { isEnd: Boolean(isEnd), name };
}

/** Books leave out the last `ANCHOR_END` on purpose. A mark that is misspelt or closes nothing shows that one was meant. */
function hasNoStrayEnd(lines: readonly string[]): boolean {
  const open = new Set<string>();
  return lines.every((line) => {
    const mark = anchorIn(line);
    if (!mark) return !/ANCHOR|_END:/.test(line) && !/anchor.?end|end.?anchor/i.test(line);
    return mark.isEnd ? open.delete(mark.name) : open.size < open.add(mark.name).size && !/END.?ANCHOR/i.test(line);
  });
}

export const warningBoxes = finderOf(/<div class="warning">/g, "outside-code", () => ({
  kind: "text",
  text: '<div class="callout callout-warning">',
}));
