import { diffIndices } from "node-diff3";
import { pairAlike } from "../../policy/similarity.js";

/**
 * For each old line, the index of the new line that it has become. One that is gone gets the line that stands in
 * its place, which is -1 at the very top.
 */
export function followLines(old: readonly string[], now: readonly string[]): number[] {
  const successors: number[] = [];
  let shift = 0;
  const keepTo = (end: number): void => {
    while (successors.length < end) successors.push(successors.length + shift);
  };
  for (const { buffer1, buffer1Content: went, buffer2, buffer2Content: came } of diffIndices([...old], [...now])) {
    keepTo(buffer1[0]);
    const alike = new Map(pairAlike(new Map(went.entries()), new Map(came.entries())));
    let previous = -1;
    for (const index of went.keys()) {
      previous = alike.get(index) ?? Math.min(previous + 1, came.length - 1);
      successors.push(buffer2[0] + previous);
    }
    shift += came.length - went.length;
  }
  keepTo(old.length);
  return successors;
}
