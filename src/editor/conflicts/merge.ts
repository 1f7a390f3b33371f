import { diff3Merge } from "node-diff3";
import { digestOf } from "../../base/digest.js";
import { joinLines, splitLines } from "../text-lines.js";

export const CHOICES = ["mine", "theirs", "both"] as const;

/** Lines that two people changed. `id` is a digest of `theirs` and its place, so a choice lapses if they change again. */
export type Conflict = { readonly id: string; readonly mine: string; readonly theirs: string };

/** `text` is incomplete until every conflict is resolved. */
export type Merged = { readonly text: string; readonly conflicts: readonly Conflict[]; readonly isResolved: boolean };

/** A three-way merge by lines. `choiceFor` gives one of `CHOICES` for a conflict, or anything else to leave it open. */
export function merge(mine: string, base: string, theirs: string, choiceFor: (id: string) => string): Merged {
  if (base === theirs || mine === theirs) return { text: mine, conflicts: [], isResolved: true };
  const conflicts: Conflict[] = [];
  const parts = diff3Merge(splitLines(mine), splitLines(base), splitLines(theirs)).map(({ ok, conflict }) => {
    if (!conflict) return joinLines(ok);
    const versions = { mine: joinLines(conflict.a), theirs: joinLines(conflict.b) };
    const id = digestOf(JSON.stringify([conflict.oIndex, versions.theirs]));
    conflicts.push({ id, ...versions });
    const choice = CHOICES.find((each) => each === choiceFor(id));
    return choice === "both" ? versions.theirs + versions.mine : choice && versions[choice];
  });
  return { text: parts.join(""), conflicts, isResolved: !parts.includes(undefined) };
}
