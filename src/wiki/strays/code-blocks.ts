// Code that was meant to hide its text: a fence whose language is a word such as `private`, or an indented comment.

import { quote } from "../../base/diagnostic.js";
import { searchLines } from "../../markdown/lines.js";
import { blockFinderFor } from "../../markdown/prose.js";
import { meaningOfPhrase } from "./phrases.js";
import { type BodyStray, type StrayContext, USE_A_SECTION } from "./stray.js";
import { wordsIn } from "./words.js";

/** A quick first test. */
const MAY_HIDE = /^[ \t>]*(?:<?!--|(?:```|~~~).{4})/;

export function straysInCode(lines: readonly string[], { people, generator }: StrayContext): BodyStray[] {
  const blockAt = blockFinderFor(lines, generator);
  const starts = (index: number, type: string): boolean =>
    blockAt(index)?.type === type && blockAt(index)?.map?.[0] === index;
  return searchLines(lines, MAY_HIDE, (line, index): BodyStray[] => {
    if (
      /^(?: {4}|\t)\s*<?!--/.test(line) &&
      starts(index, "code_block") &&
      /^\s*<?!--[^<]*-->\s*$/.test(blockAt(index)?.content ?? "")
    ) {
      const cause = "this comment is indented so far that it is code, which is published";
      return [
        {
          kind: "doubt",
          index,
          code: "unread-comment",
          cause,
          fix: "move it left; if it is an example, put it in a code fence",
        },
      ];
    }
    const info = /^[ \t>]*(?:```|~~~)[`~ ]*(?:ad-)?([^`]{4,80})$/.exec(line)?.[1];
    if (
      info === undefined ||
      !(info === "comment" || meaningOfPhrase(wordsIn(info), people)) ||
      !starts(index, "fence")
    )
      return [];
    const cause = `${quote(line.trim())} looks like a restriction, but starts a block of code, which is published`;
    return [{ kind: "restriction", index, code: "stray-block", cause, fix: USE_A_SECTION }];
  });
}
