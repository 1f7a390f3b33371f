// An include whose text not all of a page's readers may get stays a mark in the page's text, until the page is linked.

import { digestOf } from "../base/digest.js";
import { NONCHARACTERS } from "./noncharacters.js";

/** No text keeps it on its way to where marks are made. */
const SIGN = NONCHARACTERS.include;

/** It is a comment, so it may stand wherever HTML may, and the sanitiser hands it back. */
export const INCLUDE_MARK = new RegExp(`<!--${SIGN}(\\w+)-->`, "g");

/** `identity` must hold nothing hidden, such as a line's number, since broken HTML can show a mark as text. */
export function includeKey(identity: readonly unknown[]): string {
  return digestOf(JSON.stringify(identity)).slice(0, 16).replaceAll("-", "_");
}

export function includeMark(key: string): string {
  return `<!--${SIGN}${key}-->`;
}

/** The key in what a comment holds, if it is a mark. */
export function keyInComment(text: string): string | undefined {
  return text.startsWith(SIGN) ? text.slice(SIGN.length) : undefined;
}

export function hasIncludeMark(text: string): boolean {
  return text.includes(SIGN);
}

/** So that no author can write a mark. */
export function withoutSigns(text: string): string {
  return text.replaceAll(SIGN, "\ufffd");
}

/** Gives the same array if there are none. */
export function withoutIncludeMarks(lines: readonly string[]): readonly string[] {
  return lines.some(hasIncludeMark) ? lines.map((line) => line.replace(INCLUDE_MARK, "")) : lines;
}
