import { firstAbove } from "../base/collections.js";
import { type BodySyntax, type Comment, type LineComment, stripComments } from "./comments.js";
import { definitionCommentsIn } from "./definition-comments.js";
import { footnotesLeftOutside } from "./footnotes.js";
import { type Lines, numberAt } from "./lines.js";
import { type Passage, type Section, type SectionProblem, splitSections } from "./passages.js";

export type SplitBody = {
  readonly passage: Passage;
  readonly comments: readonly Comment[];
  /** The definitions that serve as comments, and the comments on sections' `:::` lines. */
  readonly lineComments: readonly LineComment[];
  readonly problems: readonly SectionProblem[];
};

/**
 * Splits a page's body into sections, and takes the comments out of each. In that order, so that no mark inside a
 * section can open or close a comment outside it. The build, the editor and the review all take what is hidden from here.
 */
export function readBody(body: Lines, syntax: BodySyntax): SplitBody {
  const comments: Comment[] = [];
  const lineComments: LineComment[] = [];
  const problems: SectionProblem[] = [];

  const strip = (passage: Passage, isSection: boolean): Passage => {
    const { lines, comments: own, tangled } = stripComments(passage.lines, syntax);
    for (const { start, end, opening, isInText } of definitionCommentsIn(lines.text)) {
      lineComments.push({ opening, line: numberAt(lines, start), lastLine: numberAt(lines, end - 1), isInText });
    }
    for (const section of passage.sections) lineComments.push(...section.markerComments);
    if (tangled) problems.push({ kind: "tangled", line: numberAt(lines, 0) });
    for (const comment of own) {
      comments.push(comment);
      // Its author may believe that it runs on past the section.
      if (isSection && comment.lastLine === Infinity) problems.push({ kind: "open-comment", line: comment.line });
    }
    const isCommentedOut = ({ line }: Section): boolean => own.some((each) => each.line < line && line < each.lastLine);
    const sections = passage.sections
      .filter((section) => !isCommentedOut(section))
      .map((section) => ({ ...section, ...strip(section, true), position: firstAbove(lines.numbers, section.line) }));
    return { lines, sections };
  };
  const passage = strip(splitSections(body, problems), false);
  for (const line of footnotesLeftOutside(passage)) problems.push({ kind: "footnote-outside", line });
  return { passage, comments, lineComments, problems };
}
