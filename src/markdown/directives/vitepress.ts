import { extensionOf, type Finder, finderOf, type Include, otherOutputs } from "./directive.js";
import { lineRanges, region, type Selection, underHeading } from "./selections.js";

/** `<<< @/a.js#region{2,4 ts} [label]`. The numbers only mark lines, and do not select them. */
export const codeSnippets = finderOf(
  /<<<(?<=^[ \t>]{0,100}<<<)[ \t]*([^\s<#{[][^\n#{[]{0,500})(?:#([\w.-]+))? ?(?:\{([^{}\n]{0,200})\})? ?(\[[^\n]{0,200}\])?[ \t]*$/gm,
  "outside-code",
  ([typed = "", name, options = "", label]) => {
    const path = typed.trim();
    const language = /(?:^| )([a-z][\w#+-]*)/i.exec(options)?.[1] ?? extensionOf(path);
    const fence = `${language} ${label ?? `[${path.replace(/.*\//, "")}]`}`;
    return { ...placeOf(path), fence, selection: name === undefined ? undefined : regionOf(name) };
  },
);

/** `<!--@include: ./part.md#region{3,}-->`, in code too. The lines are counted within the region. */
export const markdownParts = finderOf(
  /<!--\s*@include:\s*([^\s<>#{][^<>\n#{]{0,500}?)(?:#([^\s<>{]{1,200}?))?(?:\{(\d*),(\d*)\})?\s?-->/g,
  "anywhere",
  ([path = "", name, first, last = ""]) => {
    if (name === undefined && first === undefined) return placeOf(path.trim());
    const range = lineRanges("", [[first ?? "", last]]);
    const numbersIn = (lines: readonly string[]): number[] => {
      if (name === undefined) return range.numbersIn(lines);
      const part =
        [regionOf(name), underHeading(name)].map((each) => each.numbersIn(lines)).find(({ length }) => length > 0) ??
        [];
      return range.numbersIn(part.map(String)).flatMap((number) => part[number - 1] ?? []);
    };
    const typed = `${name === undefined ? "" : `#${name}`}${first === undefined ? "" : `{${first},${last}}`}`;
    return { ...placeOf(path.trim()), selection: { name: typed, numbersIn } };
  },
);

export const frontMatterValues = finderOf(/\{\{\s*\$frontmatter\.([\w.-]+)\s*\}\}/g, "outside-code", ([key]) => ({
  kind: "value",
  names: [`page.${key}`],
}));

/** `:src="withBase('/a.png')"`, or a plain string there. */
export const boundAddresses = finderOf(
  /:(?<=\s:)(src|href)="(?:withBase\()?'([^'"\n]{1,500})'\)?"/g,
  "outside-code",
  ([name, address]) => ({ kind: "text", text: `${name}="${address}"` }),
);

/** `<template #name>` is no HTML, and would be shown as text. */
export const slots = finderOf(/<template #[\w-]{1,80}(?:="[^"\n]{0,200}")?>/g, "outside-code", () => ({
  kind: "text",
  text: "",
}));

/** Under `v-pre` they are text. */
export const vueOutputs: Finder = {
  mark: otherOutputs.mark,
  find: (text) => (`${text.outer()}${text.prose()}`.includes("v-pre") ? [] : otherOutputs.find(text)),
};

function placeOf(path: string): Include {
  const isFromTop = path.startsWith("@");
  return { kind: "include", path: isFromTop ? path.slice(1) : path, base: isFromTop ? "pages" : "file" };
}

/** As VS Code marks one, in a comment of any language. */
function regionOf(name: string): Selection {
  return region(name, (line) => {
    const mark = /^\s*(?:\/\/|\/\*|<!--|#|--|::|REM|#pragma) ?#?(end ?)?region\b ?([\w.*-]*)/i.exec(line);
    return mark ? { isEnd: Boolean(mark[1]), name: (mark[2] ?? "").replace(/--$|\*$/, "") } : undefined;
  });
}
