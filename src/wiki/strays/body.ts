// All the strays in a page's body.

import { placeInBody } from "../../dialects/common/lines.js";
import { withoutVerbatim } from "../../markdown/constructs.js";
import { withoutIncludeMarks } from "../../markdown/include-marks.js";
import { numberAt } from "../../markdown/lines.js";
import type { Passage } from "../../markdown/passages.js";
import { type ProseOptions, proseLines } from "../../markdown/prose.js";
import type { SplitBody } from "../../markdown/read-body.js";
import type { Page } from "../../model/page.js";
import { audienceLines } from "./audience-lines.js";
import { straysInBlocks } from "./blocks.js";
import { brokenCallouts, spillsIn } from "./callouts.js";
import { straysInCode } from "./code-blocks.js";
import { commentsAsMarks } from "./comment-marks.js";
import { foreignComments, leftoverClosers } from "./foreign-comments.js";
import { foreignFrontMatter } from "./foreign-front-matter.js";
import { misplacedKeys } from "./misplaced-keys.js";
import type { BodyStray, LineStray, Stray, StrayContext } from "./stray.js";

export function straysInBody(page: Page, body: SplitBody, context: StrayContext): Stray[] {
  const lines = page.body.split("\n");
  const inFile = misplacedKeysIn(lines, context);
  const conflicts = /<{7}|>{7}/.test(page.body) ? outsideCode(lines, (shown) => mergeConflicts(shown, body)) : [];
  const byIndex = [...foreignFrontMatter(page, context), ...inFile, ...conflicts];
  const byLine = [
    ...spillsIn(body.passage, (line) => lines[line - page.bodyLine]),
    ...commentsAsMarks(body.comments, context.people),
    ...straysInPassage(body.passage, context),
  ];
  return [
    ...byIndex.map(({ index, ...stray }) => ({ ...stray, at: placeInBody(page, index) })),
    ...byLine.map(({ line, ...stray }) => ({ ...stray, at: { file: page.file, line } })),
  ];
}

/** A fence that was left open may hide one of Gatefold's own rules. What another tool wrote there is more likely code. */
export function misplacedKeysIn(lines: readonly string[], context: StrayContext): BodyStray[] {
  return outsideCode(lines, (shown) => misplacedKeys(shown, context), { trustsFences: false });
}

/** Finding the code takes a parse, which a text needs only if something is found in it as it stands. */
function outsideCode(
  lines: readonly string[],
  find: (lines: readonly string[]) => BodyStray[],
  code: ProseOptions = { trustsFences: true },
): BodyStray[] {
  return find(lines).length === 0 ? [] : find(proseLines(lines.join("\n"), code));
}

/** A passage has neither its comments nor its sections, so nothing in those is taken for its own text. */
function straysInPassage({ lines, sections }: Passage, context: StrayContext): LineStray[] {
  const own = outsideCode(
    withoutIncludeMarks(lines.text),
    (shown) => {
      const markup = withoutVerbatim(shown);
      return [
        ...straysInBlocks(markup, context),
        ...foreignComments(markup, context.generator),
        ...leftoverClosers(markup, context.generator),
        ...audienceLines(markup, context.people),
        ...brokenCallouts(markup),
      ];
    },
    { trustsFences: true, generator: context.generator },
  );
  const numbered = [...own, ...straysInCode(lines.text, context)].map((stray) => ({
    ...stray,
    line: numberAt(lines, stray.index),
  }));
  return [...numbered, ...sections.flatMap((section) => straysInPassage(section, context))];
}

/** On a page that hides something, one side of a conflict may hold in the open what the other side hides. */
function mergeConflicts(lines: readonly string[], { passage, comments }: SplitBody): BodyStray[] {
  const index = lines.findIndex((line) => /^(<{7}|>{7})( \S|$)/.test(line));
  if (index < 0) return [];
  const kind = passage.sections.length + comments.length > 0 ? "restriction" : "doubt";
  const cause = "a merge conflict is left in this page, so both of its sides would be published";
  return [{ kind, index, code: "merge-conflict", cause, fix: "keep one side, and remove the conflict's marks" }];
}
