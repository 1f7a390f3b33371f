// What each other tool keeps from its readers within a page. To Gatefold all of it is a comment.
import type { GeneratorName } from "../../base/generator-names.js";
import { hiddenColumns } from "./hidden-columns.js";
import { commentsBetween, type Hider } from "./hider.js";
import { droppedBodies, hugoComments, omittedHtml } from "./hugo.js";
import { indentedNotes } from "./indented-notes.js";
import { doubleBraces, jsxExpressions, moduleCode } from "./javascript.js";
import { gitBookConditions, jinjaTags, liquidTags } from "./template-tags.js";
import { vueElements } from "./vue.js";

/** The settings of a tool that change how it reads a page: MkDocs's plugin `macros`, and Hugo's `unsafe`. */
export type MarkupSettings = { readonly runsJinja?: boolean; readonly omitsHtml?: boolean };

const kramdownComments = commentsBetween(/\{::comment\b/g, /\{:\/(?:comment)?\}|(?<=\{::comment[^{}]{0,500})\/\}/g);

/** Without `macros`, what looks like Jinja in code is an example. In prose it may still be meant for another plugin. */
const MKDOCS = { plain: [jinjaTags(false)], withJinja: [jinjaTags(true), doubleBraces(true)] };

const HIDERS: Readonly<Record<GeneratorName, (markup: MarkupSettings) => readonly Hider[]>> = {
  mkdocs: ({ runsJinja }) => (runsJinja ? MKDOCS.withJinja : MKDOCS.plain),
  docusaurus: () => [jsxExpressions, moduleCode, indentedNotes],
  vitepress: () => [vueElements, doubleBraces(false)],
  gitbook: () => [gitBookConditions, hiddenColumns],
  jekyll: () => [liquidTags, kramdownComments],
  mdbook: () => [],
  hugo: ({ omitsHtml }) => [hugoComments, droppedBodies, ...(omitsHtml ? [omittedHtml] : [])],
  "azure-devops": () => [],
};

export function hidersOf(generator: GeneratorName | null, markup: MarkupSettings = {}): readonly Hider[] {
  return generator ? HIDERS[generator](markup) : [];
}
