import { dequal } from "dequal";
import type { BodySyntax } from "../markdown/comments.js";
import type { Page } from "../model/page.js";

/** The syntax of one page. Docusaurus may read some of a site's pages as CommonMark, in which braces are text. */
export function syntaxOfPage({ file, own }: Page, syntax: BodySyntax): BodySyntax {
  const { links, generator, markup } = syntax;
  const isPlainFile = markup?.format === "md" || (markup?.format === "detect" && /\.md$/i.test(file));
  // With such a key the page may ask for MDX, which hides more.
  const isCommonMark = isPlainFile && !own.some(({ key }) => /^(mdx|format)$/i.test(key));
  return isCommonMark ? { links, generator, markup: { ...markup, isCommonMark } } : syntax;
}

export function isSameSyntax(one: BodySyntax, other: BodySyntax): boolean {
  return one.links === other.links && one.generator === other.generator && dequal(one.markup, other.markup);
}
