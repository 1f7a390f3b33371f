import { count } from "../base/plain-text.js";
import { formatViolation, type Violation } from "../policy/review/violation.js";

const VIOLATIONS_SHOWN = 50;

export function describeViolations(violations: readonly Violation[]): string {
  const unshown = violations.length - VIOLATIONS_SHOWN;
  return [
    ...violations.slice(0, VIOLATIONS_SHOWN).map(formatViolation),
    ...(unshown > 0 ? [`${count(unshown, "more objection")}; \`gatefold guard --format json\` lists them all.`] : []),
    `Refused, with ${count(violations.length, "objection")}.`,
  ].join("\n");
}
