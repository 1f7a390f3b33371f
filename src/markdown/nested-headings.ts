import { slug } from "github-slugger";
import type { Heading, Reference } from "./document.js";

/** The heading that `[[Manual#Boats#Care]]` means: the first Care that stands under a Boats. */
export function nestedHeading({ fragment, under }: Reference, headings: readonly Heading[]): Heading | undefined {
  if (!under) return undefined;
  const around: Heading[] = [];
  const isCalled = ({ id, text }: Heading, typed: string): boolean => id === typed || slug(text) === slug(typed);
  return headings.find((heading) => {
    while ((around.at(-1)?.level ?? 0) >= heading.level) around.pop();
    const matched = around.reduce(
      (count, outer) => count + Number(count < under.length && isCalled(outer, under[count] ?? "")),
      0,
    );
    around.push(heading);
    return matched === under.length && isCalled(heading, fragment);
  });
}
