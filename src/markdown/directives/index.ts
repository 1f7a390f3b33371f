// What each other tool puts into a page's text: includes, constant values, the addresses of link helpers.
import type { GeneratorName } from "../../base/generator-names.js";
import type { BodySyntax } from "../comments.js";
import { type Directive, type DirectiveText, type Finder, otherOutputs } from "./directive.js";
import { expressions, icons, integrations, pagesInCells, reusedContent } from "./gitbook.js";
import { hugoHelpers, shortcodesInCode } from "./hugo.js";
import { jekyllIncludes, jekyllLinks, jekyllSiteAddress, outputs, rawBlocks } from "./liquid.js";
import { mdbookHelpers, warningBoxes } from "./mdbook.js";
import { codeBlocks, headElements, mdxValues, partials } from "./mdx.js";
import {
  codeIncludes,
  footnotePlaces,
  htmlBoxes,
  markdownIncludes,
  mkdocsNames,
  snippets,
  taggedIncludes,
} from "./mkdocs.js";
import { boundAddresses, codeSnippets, frontMatterValues, markdownParts, slots, vueOutputs } from "./vitepress.js";

/** Of two that start at the same place, the earlier counts. */
const FINDERS: Readonly<Record<GeneratorName, readonly Finder[]>> = {
  mkdocs: [snippets, markdownIncludes, codeIncludes, taggedIncludes, footnotePlaces, htmlBoxes],
  docusaurus: [partials, codeBlocks, headElements, mdxValues],
  vitepress: [codeSnippets, markdownParts, frontMatterValues, vueOutputs, boundAddresses, slots],
  gitbook: [reusedContent, expressions, integrations, icons, pagesInCells],
  jekyll: [
    rawBlocks,
    jekyllLinks,
    jekyllSiteAddress,
    jekyllIncludes,
    outputs((name) => (/^(site|page|include)\./.test(name) ? [name] : [])),
    otherOutputs,
  ],
  mdbook: [mdbookHelpers, warningBoxes],
  hugo: [hugoHelpers, shortcodesInCode],
  "azure-devops": [],
};

const JINJA = [rawBlocks, outputs(mkdocsNames), otherOutputs];

export function findersOf({ generator, markup }: BodySyntax): readonly Finder[] {
  return [...(markup?.runsJinja ? JINJA : []), ...(generator ? FINDERS[generator] : [])];
}

/** In order, and with none inside another. */
export function directivesIn(text: DirectiveText, finders: readonly Finder[]): Directive[] {
  const found = finders.filter(({ mark }) => mark.test(text.source)).flatMap(({ find }) => find(text));
  const directives: Directive[] = [];
  for (const directive of found.sort((a, b) => a.from - b.from)) {
    if (directive.from >= (directives.at(-1)?.to ?? 0)) directives.push(directive);
  }
  return directives;
}
