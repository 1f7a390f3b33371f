// The includes of MkDocs's extensions and plugins. All of them run in code too.
import { alertLike } from "../blocks/kinds.js";
import { type Directive, extensionOf, type Finder, finderOf, type Include, namedArguments } from "./directive.js";
import { between, lineRanges, region, type Selection } from "./selections.js";

const SCISSORS = "-{1,9}8<-{1,9}";
const SNIPPET_LINE = new RegExp(String.raw`^([ \t>]*)(;*)(${SCISSORS})(?:[ \t]+(?:"([^"]+)"|'([^']+)'))?[ \t]*$`);
const SECTION_MARK = new RegExp(
  String.raw`(?<![;-])${SCISSORS}[ \t]+\[[ \t]*(start|end)[ \t]*:[ \t]*([\w-]+)[ \t]*\]`,
  "i",
);

/** `--8<-- "file"`, or a list of files between two lines of `--8<--`. A `;` escapes either, or skips a file. */
export const snippets: Finder = {
  mark: /-8<-/,
  find({ source }) {
    const directives: Directive[] = [];
    let list: Directive[] | undefined;
    for (const { 0: line, index } of source.matchAll(/.+/g)) {
      const [match, indent = "", isEscaped, , ...files] = SNIPPET_LINE.exec(line) ?? [];
      const file = files.find(Boolean);
      const typed = line.replace(/^[ \t>]*/, "");
      const span = { from: index + line.length - typed.length, to: index + line.length };
      const nothing: Directive = { kind: "text", text: "", ...span };
      if (isEscaped) directives.push({ ...nothing, to: index + indent.length + 1 });
      else if (file) directives.push({ ...snippetOf(file), ...span });
      else if (match && list) {
        for (const directive of [...list, nothing]) directives.push(directive);
        list = undefined;
      } else if (match) list = [nothing];
      else if (SECTION_MARK.test(line)) directives.push(nothing);
      else if (typed.trim() !== "")
        list?.push(typed.startsWith(";") ? nothing : { ...snippetOf(typed.trim()), ...span });
    }
    return directives;
  },
};

export function snippetLine(path: string): string {
  return `--8<-- "${path}"`;
}

function snippetOf(typed: string): Include {
  const [, path = typed, part] = /^([^:]+):(?!\/\/)(.+)$/.exec(typed) ?? [];
  return {
    kind: "include",
    path,
    base: "includes",
    selection: part === undefined ? undefined : snippetSelection(part),
  };
}

function snippetSelection(part: string): Selection {
  if (/^[-\d:,]+$/.test(part)) {
    return lineRanges(
      part,
      part
        .split(",")
        .map((range) => range.split(":"))
        .map(([first = "", last = ""]) => [first, last]),
    );
  }
  return region(part, (line) => {
    const [, side, name = ""] = SECTION_MARK.exec(line) ?? [];
    return side === undefined ? undefined : { isEnd: side.toLowerCase() === "end", name };
  });
}

/** markdown-include's `{!file!}` and `{!file!lines=1 3 8-10}`. */
export const markdownIncludes = finderOf(
  /\{!\s?([^\s{}!][^{}!\n]{0,500}\.\w+)\s?!(?:lines=([\d -]{1,200}))?\}/g,
  "anywhere",
  ([path = "", lines]) => {
    const ranges = lines
      ?.trim()
      .split(/ +/)
      .map((range) => range.split("-"));
    const selection =
      ranges &&
      lineRanges(
        lines ?? "",
        ranges.map(([first = "", last = first]) => [first, last]),
      );
    return { kind: "include", path, base: "includes", selection };
  },
);

/** markdown-include-variants' `{* file ln[1:3,8] hl[2] *}`, which shows a file as code. */
export const codeIncludes = finderOf(
  /^\{\* (\S{1,500}\.\w+) ([^\n*]{0,500})\*\}/gm,
  "outside-code",
  ([path = "", rest = ""]) => {
    const [, lines] = /\bln\[([^\]]*)\]/.exec(rest) ?? [];
    const ranges = lines?.split(",").map((range) => range.trim().split(":"));
    const selection =
      ranges &&
      lineRanges(
        lines ?? "",
        ranges.map(([first = "", last = first]) => [first, last]),
      );
    return { kind: "include", path, base: "includes", selection, fence: extensionOf(path) };
  },
);

/** `{% include "file" %}` of Jinja and of the plugin include-markdown, whose relative paths start at the page. */
export const taggedIncludes = finderOf(
  /\{%-?\s*include(-markdown)?\s+(?:"([^"\n]+)"|'([^'\n]+)')((?:(?!\{%|%\}).){0,2000})%\}/gs,
  "anywhere",
  ([isMarkdown, one, other, rest = ""]) => {
    const path = one ?? other ?? "";
    const { start, end } = namedArguments(rest);
    const selection = (start ?? end) === undefined ? undefined : between(start, end);
    return {
      kind: "include",
      path,
      base: /^\.\.?\//.test(path) ? "file" : "templates",
      selection,
      isDocument: Boolean(isMarkdown),
      isTemplate: true,
    };
  },
);

export function mkdocsNames(variable: string): string[] {
  if (variable.startsWith("page.")) return [variable.replace(/^page\.meta\./, "page.")];
  const name = variable.replace(/^(config\.)?extra\./, "");
  return name.startsWith("config.") ? [name] : [`page.${name}`, `config.extra.${name}`];
}

/** Footnotes always go to the end. */
export const footnotePlaces = finderOf(/^\/{3}Footnotes Go Here\/{3}$/gm, "outside-code", () => ({
  kind: "text",
  text: "",
}));

/** The HTML that `!!! kind` gives, which some write out. */
export const htmlBoxes = finderOf(
  /<(div|p) class="admonition(?:(-title)|(?: ([\w-]{1,40})[\w -]{0,80})?)"/g,
  "outside-code",
  ([tag, isTitle, kind = "note"]) => ({
    kind: "text",
    text: `<${tag} class="${isTitle ? "callout-title" : `callout callout-${alertLike(kind)}`}"`,
  }),
);
