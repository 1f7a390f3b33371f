import { quote } from "./diagnostic.js";
import { foldName } from "./names.js";

const MAX_COMPARED_LENGTH = 200;

/** Whether at most `edits` insertions, deletions, changes or swaps turn one word into the other. */
export function withinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits || a.length > MAX_COMPARED_LENGTH) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const rest = (skipA: number, skipB: number): boolean =>
    withinEdits(a.slice(same + skipA), b.slice(same + skipB), edits - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (swapped && rest(2, 2));
}

/** The first candidate with the fewest edits: up to two, or one for a short word. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const folded = foldName(word);
  const list = [...candidates];
  for (let edits = 0; edits <= (folded.length > 4 ? 2 : 1); edits++) {
    const found = list.find((candidate) => withinEdits(folded, foldName(candidate), edits));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A fix that leads with the nearest valid word, if there is one. */
export function didYouMean(word: string, candidates: Iterable<string>, otherwise: string): string {
  const found = nearest(word, candidates);
  return found === undefined ? otherwise : `did you mean ${quote(found)}? If not, ${otherwise}`;
}
