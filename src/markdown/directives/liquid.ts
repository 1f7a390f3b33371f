// Jekyll's Liquid, and the Jinja of MkDocs's plugin `macros`. Both run in code too.
import { baseName } from "../../base/paths.js";
import { asAddress, type Directive, type Finder, finderOf, namedArguments, type Replacement } from "./directive.js";

const STRING = `"[^"\\n]*"|'[^'\\n]*'`;
const NAME = String.raw`[a-z_][\w-]*(?:\.[\w-]+)*`;
const FILTER = String.raw`\s*\|\s*(\w+)(?:\s*[:(]\s*(${STRING}|site\.(?:base)?url)\s*\)?)?`;
const OUTPUT = new RegExp(String.raw`\{\{-?\s*(${STRING}|${NAME})((?:${FILTER}){0,9})\s*-?\}\}`, "gi");
/** The wiki has an address of its own, so a link keeps only the path below the site's. */
const SITE_ADDRESS = String.raw`(?:\{\{-?\s*site\.(?:baseurl|url|github\.url)\s*-?\}\}){1,2}`;

const fromTop = (path: string): string => (/^(\w+:|\/\/|#)/.test(path) ? path : asAddress(path.replace(/^\/?/, "/")));
const same = (value: string): string => value;

/** A value with any other filter is left as it is typed: the filter may be what keeps a part of it back. */
const FILTERS: Readonly<Record<string, (value: string, argument: string) => string>> = {
  relative_url: fromTop,
  absolute_url: fromTop,
  append: (value, argument) => value + argument,
  prepend: (value, argument) => argument + value,
  default: (value, argument) => value || argument,
  upcase: (value) => value.toUpperCase(),
  upper: (value) => value.toUpperCase(),
  downcase: (value) => value.toLowerCase(),
  lower: (value) => value.toLowerCase(),
  strip: (value) => value.trim(),
  trim: (value) => value.trim(),
  escape: same,
  markdownify: same,
  smartify: same,
};

/** `namesOf` gives the dotted names that a variable may have, or none if it is the template's own. */
export function outputs(namesOf: (variable: string) => string[]): Finder {
  return finderOf(OUTPUT, "anywhere", ([subject = "", filters = ""]): Replacement | undefined => {
    const steps = Array.from(filters.matchAll(new RegExp(FILTER, "g")), ([, name = "", typed = ""]) => ({
      name,
      argument: /^["']/.test(typed) ? typed.slice(1, -1) : "",
    }));
    if (steps.some(({ name }) => !Object.hasOwn(FILTERS, name))) return undefined;
    const apply = (value: string): string =>
      steps.reduce((text, { name, argument }) => FILTERS[name]?.(text, argument) ?? text, value);
    if (/^["']/.test(subject)) return { kind: "literal", text: apply(subject.slice(1, -1)) };
    const names = namesOf(subject);
    const fallback = steps.some(({ name }) => name === "default") ? apply("") : undefined;
    return names.length === 0
      ? undefined
      : { kind: "value", names, format: (value) => (value === undefined ? fallback : apply(value)) };
  });
}

export const rawBlocks: Finder = {
  mark: /\{%[-+]?\s*raw/,
  find({ source }) {
    const directives: Directive[] = [];
    let opener: { from: number; to: number } | undefined;
    for (const { 0: tag, 1: isEnd, index } of source.matchAll(/\{%[-+]?\s*(end)?raw\s*[-+]?%\}/g)) {
      const span = { from: index, to: index + tag.length };
      if (!isEnd) opener ??= span;
      if (!isEnd || !opener) continue;
      directives.push({ kind: "text", text: "", ...opener }, { kind: "text", text: "", ...span });
      // Line by line, so that each line keeps its number.
      const start = opener.to;
      for (const { 0: text, index: offset } of source.slice(start, index).matchAll(/\{.*/g)) {
        directives.push({ kind: "literal", text, from: start + offset, to: start + offset + text.length });
      }
      opener = undefined;
    }
    return directives;
  },
};

export const jekyllLinks = finderOf(
  new RegExp(String.raw`(?:${SITE_ADDRESS}/?)?\{%-?\s*(link|post_url)\s([^{}%\n]{1,500})%\}`, "g"),
  "anywhere",
  ([tag, typed = ""]) => {
    const path = typed
      .replace(/-$/, "")
      .trim()
      .replace(/^["']|["']$/g, "");
    // A post may lie in any `_posts` folder, and a link finds a page by its bare name.
    return { kind: "text", text: tag === "link" ? fromTop(path) : asAddress(`${baseName(path)}.md`) };
  },
);

/** Only where a link starts or a path follows. Elsewhere the address is text, and an ordinary value. */
export const jekyllSiteAddress = finderOf(
  new RegExp(String.raw`(?<=(?:\]\(|\]: ?|=["']) ?)${SITE_ADDRESS}(?:/|(?!\{))|\{\{-?\s*site\.baseurl\s*-?\}\}/`, "g"),
  "anywhere",
  () => ({ kind: "text", text: "/" }),
);

export const jekyllIncludes = finderOf(
  /\{%-?\s*include(_relative|_cached)?\s+["']?([^\s"'{}%]{1,500})["']?(\s(?:(?!\{%|%\}).){0,10000})?%\}/gs,
  "anywhere",
  ([form, path = "", rest = ""]) => ({
    kind: "include",
    path,
    base: form === "_relative" ? "file" : "includes",
    parameters: namedArguments(rest),
    isTemplate: true,
  }),
);
