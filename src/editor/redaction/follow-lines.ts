import { diffIndices } from "node-diff3";
import { entryOf } from "../../base/collections.js";
import { pairAlike } from "../../policy/similarity.js";
import { isBlank } from "../text-lines.js";

/**
 * For each old line of text, the index of the new line that it has become. A line that was removed gets the one that
 * replaced it, or else the one before it, which is -1 at the very top. Blank lines would mislead the diff, so `old` must
 * hold none, and those of `now` are passed over.
 */
export function followLines(old: readonly string[], now: readonly string[]): number[] {
  const textLines = [...now.entries()].filter(([, line]) => !isBlank(line));
  const successors = successorsOf(
    old,
    textLines.map(([, line]) => line),
  );
  return successors.map((index) => (index < 0 ? -1 : entryOf(textLines, index)[0]));
}

function successorsOf(old: readonly string[], now: readonly string[]): number[] {
  const successors: number[] = [];
  let shift = 0;
  const keepUpTo = (end: number): void => {
    while (successors.length < end) successors.push(successors.length + shift);
  };
  for (const { buffer1, buffer1Content: removed, buffer2, buffer2Content: added } of diffIndices([...old], [...now])) {
    keepUpTo(buffer1[0]);
    const alike = new Map(pairAlike(new Map(removed.entries()), new Map(added.entries())));
    let previous = -1;
    for (const index of removed.keys()) {
      previous = alike.get(index) ?? Math.min(previous + 1, added.length - 1);
      successors.push(buffer2[0] + previous);
    }
    shift += added.length - removed.length;
  }
  keepUpTo(old.length);
  return successors;
}
