import { type Guards, rightsNeededFor } from "./can.js";
import type { Explainer, Explanation } from "./explain.js";
import { admits, type Guard } from "./guard.js";
import type { Right } from "./rights.js";

/** `guard` is the section's own rule, without those of the page and the sections around it. */
export type SectionRules = { readonly line: number; readonly guard: Guard; readonly sections: readonly SectionRules[] };

export type SectionVerdict = Explanation & {
  readonly line: number;
  /** How many sections lie around it. */
  readonly depth: number;
  /** `allowed` is its own rule's answer. To be shown, all that is around it must be shown too. */
  readonly shown: boolean;
};

export type Verdict = {
  readonly allowed: boolean;
  /** The right that was asked about, then `read` if that is another. */
  readonly checks: readonly (Explanation & { readonly right: Right })[];
  readonly sections: readonly SectionVerdict[];
};

/** All that `explain` and the access page say of one visitor, one right and one page. */
export function verdictOf(
  explainer: Explainer,
  guards: Guards,
  right: Right,
  sections: readonly SectionRules[],
): Verdict {
  const checks = rightsNeededFor(right).map((each) => {
    const guard = guards[each];
    return { right: each, ...(guard ? explainer.explain(guard) : { allowed: false, reasons: [] }) };
  });
  const within = (inner: readonly SectionRules[], depth: number, outerShown: boolean): SectionVerdict[] =>
    inner.flatMap((section) => {
      const explanation = explainer.explain(section.guard);
      const shown = outerShown && explanation.allowed;
      return [{ line: section.line, depth, shown, ...explanation }, ...within(section.sections, depth + 1, shown)];
    });
  return {
    allowed: checks.every(({ allowed }) => allowed),
    checks,
    sections: within(sections, 0, admits(guards.read, explainer.principals)),
  };
}
