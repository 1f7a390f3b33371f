import { blanked } from "../indexed-text.js";
import { commentsBetween, type HiddenKind, type HiddenSpan, type Hider, spanIn } from "./hider.js";
import { htmlTagsIn } from "./html-tags.js";

type Shortcode = { readonly name: string; readonly from: number; readonly to: number | undefined };

/** An escaped one, whose name follows a `/*`, does not match. */
const SHORTCODE = /\{\{[<%]-?\s*(\/\s*)?(\w[\w./-]*)((?:(?!\{\{|[>%]\}\}).)*)(?:[>%]\}\})?/gs;
/** What the names mean in the themes and sites that have them. An inline shortcode's body is a template. */
const DROPS_BODY: readonly (readonly [RegExp, HiddenKind])[] = [
  [/^(comment|hide|hidden|ignore)$/, "comment"],
  [/^conditional-text$/, "condition"],
  [/\.inline$/, "program"],
];
/** These pass their body on as it is, so Markdown's rules for HTML do not apply to it. */
const KEEPS_BODY = /html|raw|highlight|code|mermaid|katex|math/;

export const hugoComments = commentsBetween(/\{\{-?\s?\/\*/g, /\*\/\s?-?\}\}/g);

/** Shortcodes run in code too. `own` are the site's. */
export function droppedBodies(own: Readonly<Record<string, HiddenKind>> = {}): Hider {
  return {
    mark: /\{\{[<%]/,
    find: ({ source }) =>
      shortcodesIn(source).flatMap(({ name, from, to }) => {
        const kind = Object.hasOwn(own, name) ? own[name] : DROPS_BODY.find(([pattern]) => pattern.test(name))?.[1];
        return kind ? [spanIn(source, kind, from, to)] : [];
      }),
  };
}

/** Without `unsafe`, Hugo leaves out each block of HTML with its text, and each tag within a line. */
export const omittedHtml: Hider = {
  mark: /<(?!!---->)/,
  find({ source, prose, blocks, startOf }) {
    const text = blanked(prose(), [
      ...Array.from(source.matchAll(SHORTCODE), ({ 0: tag, index }) => ({ from: index, to: index + tag.length })),
      ...shortcodesIn(source).flatMap(({ name, from, to }) => (KEEPS_BODY.test(name) && to ? [{ from, to }] : [])),
    ]);
    const inBlocks = blocks().flatMap(({ type, map }): HiddenSpan[] => {
      if (type !== "html_block" || !map) return [];
      const [from, to] = [source.indexOf("<", startOf(map[0])), startOf(map[1]) - 1];
      // Comments are blank here, and a block of nothing else is theirs.
      const isOmitted = (text[from] === "<" || source.startsWith("<!--", from)) && /\S/.test(text.slice(from, to));
      return isOmitted ? [spanIn(source, "raw-html", from, to)] : [];
    });
    const inLines = htmlTagsIn(text).filter(({ from }) => !/\](\(|: ?)$/.test(text.slice(Math.max(0, from - 3), from)));
    return [...inBlocks, ...inLines.map(({ from, to }) => spanIn(source, "raw-html", from, to))];
  },
};

/** Each from its opener to the end of its closer. `to` is undefined if it has none, and does not close itself. */
function shortcodesIn(source: string): Shortcode[] {
  const closed: Shortcode[] = [];
  const open = new Map<string, number[]>();
  for (const { 0: tag, 1: isCloser, 2: typed = "", 3: rest = "", index } of source.matchAll(SHORTCODE)) {
    const name = typed.toLowerCase().replace(/\/$/, "");
    const starts = open.get(name) ?? [];
    open.set(name, starts);
    const from = isCloser ? starts.pop() : (typed + rest).trimEnd().endsWith("/") ? index : undefined;
    if (from !== undefined) closed.push({ name, from, to: index + tag.length });
    else if (!isCloser) starts.push(index);
  }
  return [...closed, ...[...open].flatMap(([name, starts]) => starts.map((from) => ({ name, from, to: undefined })))];
}
