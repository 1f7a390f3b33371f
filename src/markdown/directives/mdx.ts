import { type Directive, extensionOf, type Finder, finderOf, type Include, namedArguments } from "./directive.js";

const IMPORT = /^import\s+(\w+)(?:\s*,\s*\{[^{}]{0,200}\})?\s+from\s+["'](!!raw-loader!)?([^"'\n]{1,500})["'];?/gm;
/** `<Part />` or `<Part></Part>`, and `<CodeBlock>{Source}</CodeBlock>` for a file that was imported as text. */
const ELEMENT = /<([A-Z]\w*)(\s(?:"[^"]{0,1000}"|[^<>"]){0,1000}?)?(?:\/>|>\s*(?:\{(\w+)\}\s*)?<\/\1>)/g;

type Imported = { readonly include: Include; readonly isCode: boolean; readonly from: number; readonly to: number };

/** `import Part from "./_part.mdx"`, and then `<Part />` there or in a section inside. */
export const partials: Finder = {
  mark: /<[A-Z]|^import\s/m,
  find({ source, prose, outer }) {
    if (!/\.mdx?["']|raw-loader/.test(source + outer())) return [];
    const own = importsIn(prose());
    const imported = new Map([...importsIn(outer()), ...own]);
    const uses = Array.from(prose().matchAll(ELEMENT)).flatMap(
      ({ 0: { length }, 1: name = "", 3: inside, index }): Directive[] => {
        const { include, isCode } = imported.get(inside ?? name) ?? {};
        if (!include || isCode !== (inside !== undefined)) return [];
        const span = { from: index, to: index + length };
        const parameters = namedArguments(source.slice(span.from, span.to));
        const fence = infoOf({ language: extensionOf(include.path), ...parameters });
        return [{ ...include, ...span, ...(isCode ? { fence } : { parameters, isDocument: true }) }];
      },
    );
    return [...own.map(([, { from, to }]): Directive => ({ kind: "text", text: "", from, to })), ...uses];
  },
};

export const mdxValues = finderOf(
  /\{(?<!=\{)\s*(props|frontMatter)\.([\w.]+)\s*\}/g,
  "outside-code",
  ([scope, key]) => ({
    kind: "value",
    names: [`${scope === "props" ? "include" : "page"}.${key}`],
  }),
);

/** It fills the page's `<head>`, and is not shown. */
export const headElements = finderOf(/^<([hH]ead)>(?:(?!<[hH]ead>).){0,5000}?<\/\1>/gms, "outside-code", () => ({
  kind: "text",
  text: "",
}));

/** ``<CodeBlock language="js">{`code`}</CodeBlock>`` is a fence. */
export const codeBlocks = finderOf(
  /<CodeBlock(?<=^ {0,100}<CodeBlock)( [^<>\n]{0,500})?>\s{0,100}\{`((?:[^`$\\]|\$(?!\{)){1,10000})`\}\s{0,100}<\/CodeBlock>$/gm,
  "outside-code",
  ([rest = "", code = ""]) => ({ kind: "text", text: `\`\`\`${infoOf(namedArguments(rest))}\n${code.trim()}\n\`\`\`` }),
);

function infoOf({ language = "text", title }: Readonly<Record<string, string>>): string {
  return title ? `${language} title="${title}"` : language;
}

function importsIn(text: string): [string, Imported][] {
  return Array.from(text.matchAll(IMPORT)).flatMap(
    ({ 0: { length }, 1: name = "", 2: loader, 3: typed = "", index }) => {
      if (!loader && !/\.mdx?$/.test(typed)) return [];
      const path = typed.replace(/^@site\//, "");
      const include: Include = { kind: "include", path, base: path === typed ? "file" : "includes" };
      return [[name, { include, isCode: Boolean(loader), from: index, to: index + length }]];
    },
  );
}
