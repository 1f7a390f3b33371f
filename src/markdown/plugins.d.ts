// These plugins ship no types for markdown-it 15.
declare module "markdown-it-footnote" {
  export default function footnotes(markdown: import("markdown-it").MarkdownIt): void;
}
declare module "markdown-it-mark" {
  export default function highlights(markdown: import("markdown-it").MarkdownIt): void;
}
declare module "markdown-it-emoji" {
  export function full(markdown: import("markdown-it").MarkdownIt, options: { shortcuts: object }): void;
}
declare module "markdown-it-abbr" {
  export default function abbreviations(markdown: import("markdown-it").MarkdownIt): void;
}
declare module "markdown-it-deflist" {
  export default function definitionLists(markdown: import("markdown-it").MarkdownIt): void;
}
