// What each other tool keeps from its readers within a page. To Gatefold all of it is a comment.
import type { GeneratorName } from "../../base/generator-names.js";
import { hiddenColumns } from "./hidden-columns.js";
import { commentsBetween, type HiddenKind, type Hider } from "./hider.js";
import { droppedBodies, hugoComments, omittedHtml } from "./hugo.js";
import { indentedNotes } from "./indented-notes.js";
import { doubleBraces, jsxComments, jsxExpressions, longTemplates, moduleCode } from "./javascript.js";
import { gitBookConditions, jinjaTags, liquidTags } from "./template-tags.js";
import { vueElements } from "./vue.js";

/** What a site has set that changes how its tool reads a page. */
export type MarkupSettings = {
  /** MkDocs has the plugin `macros`. */
  readonly runsJinja?: boolean;
  /** Each new line in a paragraph is a line break. */
  readonly breaks?: boolean;
  /** Docusaurus reads all pages as CommonMark, or those that end in `.md`. Without it, all are MDX. */
  readonly format?: "md" | "detect";
  /** The page at hand is one of those. `syntaxOfPage` sets it. */
  readonly isCommonMark?: boolean;
  /** Hugo lacks `unsafe`. */
  readonly omitsHtml?: boolean;
  /** Hugo's site has shortcodes of these names, in lower case, that do not always show their body. */
  readonly shortcodes?: Readonly<Record<string, HiddenKind>>;
};

const kramdownComments = commentsBetween(/\{:: ?comment\b/g, /\{:\/(?:comment)?\}|(?<=\{:: ?comment[^{}]{0,500})\/\}/g);

/** Without `macros`, what looks like Jinja in code is an example. In prose it may still be meant for another plugin. */
const MKDOCS = { plain: [jinjaTags(false)], withJinja: [jinjaTags(true), doubleBraces(true)] };

const HIDERS: Readonly<Record<GeneratorName, (markup: MarkupSettings) => readonly Hider[]>> = {
  mkdocs: ({ runsJinja }) => (runsJinja ? MKDOCS.withJinja : MKDOCS.plain),
  docusaurus: ({ isCommonMark }) => [
    isCommonMark ? jsxComments : jsxExpressions,
    longTemplates,
    moduleCode,
    indentedNotes,
  ],
  vitepress: () => [vueElements, doubleBraces(false)],
  gitbook: () => [gitBookConditions, hiddenColumns],
  jekyll: () => [liquidTags, kramdownComments],
  mdbook: () => [],
  hugo: ({ omitsHtml, shortcodes }) => [hugoComments, droppedBodies(shortcodes), ...(omitsHtml ? [omittedHtml] : [])],
  "azure-devops": () => [],
};

export function hidersOf(generator: GeneratorName | null, markup: MarkupSettings = {}): readonly Hider[] {
  return generator ? HIDERS[generator](markup) : [];
}
