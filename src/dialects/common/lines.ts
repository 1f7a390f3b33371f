import type { Place } from "../../base/diagnostic.js";
import type { Word } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import type { Value } from "../../model/yaml.js";

/** The place of a line of the body, counted from 0. */
export function placeInBody({ file, bodyLine }: Page, index: number): Place {
  return { file, line: bodyLine + index };
}

/** Each line of a YAML string, with the line of the file that it is on. */
export function linesWithPlaces({ text, at, literal }: Value & { kind: "text" }): Word[] {
  return text
    .split("\n")
    .map((line, index) => ({ text: line, at: literal ? { ...at, line: at.line + 1 + index } : at }));
}
