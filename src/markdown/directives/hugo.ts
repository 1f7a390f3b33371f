import { tagAt } from "../blocks/marks.js";
import { meaningOf } from "../blocks/meanings.js";
import { asAddress, type Directive, type Finder, finderOf, namedArguments, type Replacement } from "./directive.js";

/** Those of Hugo's own shortcodes that give an address or a value, and escaped ones. They run in code too. */
export const hugoHelpers = finderOf(
  /\{\{([<%])(?:\s?\/\*((?:(?!\{\{).){1,2000}?)\*\/\s?|\s*(ref|relref|param)\s([^{}]{1,500}?)\/?)([>%])\}\}/gs,
  "anywhere",
  ([opener, escaped, name, rest = "", closer]): Replacement => {
    if (escaped !== undefined) return { kind: "literal", text: `{{${opener}${escaped}${closer}}}` };
    const argument = namedArguments(rest).path ?? rest.trim().replace(/^["'`]|["'`]$/g, "");
    if (name !== "param") return { kind: "text", text: asAddress(argument) };
    return { kind: "value", names: [`page.${argument}`, `page.params.${argument}`, `site.params.${argument}`] };
  },
);

/**
 * Hugo runs a site's own shortcodes in code too. One that stands for a word of a line, such as a version in a command,
 * is kept, since the line would mislead without it. The others lose their marks.
 */
export const shortcodesInCode: Finder = {
  mark: /\{\{[<%]/,
  find({ source, prose }) {
    const tags = Array.from(source.matchAll(/\{\{[<%]/g)).flatMap(({ index: from }) => {
      const tag = prose()[from] === " " && source[from - 1] !== "\\" ? tagAt(source, from, ["shortcode"]) : undefined;
      return tag && !meaningOf(tag.mark, "hugo") ? [{ ...tag.mark, from, to: tag.end }] : [];
    });
    const paired = new Set(tags.flatMap(({ role, name }) => (role === "close" ? name : [])));
    return tags.map(({ role, name, from, to }): Directive => {
      if (role === "close") return { kind: "text", text: "", from, to };
      const startsLine = /\n[ \t>]*$/.test(source.slice(Math.max(0, from - 100), from));
      return { kind: "expression", typed: source.slice(from, to), isKept: !startsLine && !paired.has(name), from, to };
    });
  },
};
