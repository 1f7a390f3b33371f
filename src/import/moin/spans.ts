import { required } from "../../base/invariant.js";
import { element, type MarkupElement, type MarkupNode } from "../markup-tree.js";

/** Builds nested spans from marks that switch a style on and off, and that need not nest. */
export class Spans {
  readonly nodes: MarkupNode[] = [];
  readonly #open: MarkupElement[] = [];

  add(...nodes: MarkupNode[]): void {
    (this.#open.at(-1)?.children ?? this.nodes).push(...nodes);
  }

  isOpen(tag: string): boolean {
    return this.#open.some((span) => span.tag === tag);
  }

  toggle(tag: string): void {
    const index = this.#open.findIndex((span) => span.tag === tag);
    const opened = index < 0 ? [tag] : this.#open.splice(index).flatMap((span) => (span.tag === tag ? [] : span.tag));
    for (const span of opened.map((each) => element(each))) {
      this.add(span);
      this.#open.push(span);
    }
  }
}

/** The first rule whose pattern matches at a place wins. One that returns false leaves its first character as text. */
export type InlineRule<Context> = readonly [
  pattern: RegExp,
  apply: (match: readonly string[], spans: Spans, context: Context) => MarkupNode | MarkupNode[] | false,
];

export function inlineParser<Context>(
  rules: readonly InlineRule<Context>[],
): (text: string, context: Context) => MarkupNode[] {
  const anyRule = new RegExp(rules.map(([pattern]) => `(?:${pattern.source})`).join("|"), "gu");
  const sticky = rules.map(([pattern, apply]) => [new RegExp(pattern.source, "yu"), apply] as const);
  return (text, context) => {
    const spans = new Spans();
    const applyAt = (index: number): number => {
      for (const [pattern, apply] of sticky) {
        pattern.lastIndex = index;
        const match = pattern.exec(text);
        const made =
          match &&
          apply(
            Array.from(match, (group) => group ?? ""),
            spans,
            context,
          );
        if (!match || made === false || made === null) continue;
        spans.add(...[made].flat());
        return match[0].length;
      }
      const character = String.fromCodePoint(required(text.codePointAt(index), "a character"));
      spans.add(character);
      return character.length;
    };
    for (let done = 0; done < text.length; ) {
      anyRule.lastIndex = done;
      const index = anyRule.exec(text)?.index ?? text.length;
      if (index > done) spans.add(text.slice(done, index));
      done = index < text.length ? index + applyAt(index) : index;
    }
    return spans.nodes;
  };
}

/** A rule for a mark that switches styles. */
export function toggles(...tags: string[]): InlineRule<unknown>[1] {
  return (_, spans) => {
    for (const tag of tags) spans.toggle(tag);
    return [];
  };
}
