import type { Origin } from "../../acl/guard.js";
import type { Right } from "../../acl/rights.js";
import { type Diagnostic, type Place, printable } from "../../base/diagnostic.js";
import type { Attempt } from "./attempt.js";

/** One reason to refuse a change. An error of the build keeps its own code. */
export type Violation = Place & {
  /** Stable, for programs to match on. */
  readonly code: string;
  readonly cause: string;
  readonly fix: string;
  /** The right that is missing, if having one would allow the change. */
  readonly right: Right | null;
  /** The rule that withholds it. */
  readonly rule: Origin | null;
  /** It may name something that the person cannot read. Show it whole only to those who can clone the repository. */
  readonly secret: boolean;
  /** For the browser, which words a missing right in the wiki's language. */
  readonly attempt?: Attempt;
};

/** What an error of the build starts with, as a violation. */
export const WOULD_NOT_BUILD = "the wiki would not build: ";

/** A violation that no right would remove. */
export function plainViolation(at: Place, code: string, cause: string, fix: string): Violation {
  return { file: at.file, line: at.line, code, cause, fix, right: null, rule: null, secret: false };
}

export function violationFrom(error: Diagnostic, secret = true): Violation {
  return { ...plainViolation(error, error.code, WOULD_NOT_BUILD + error.cause, error.fix), secret };
}

export function formatViolation({ file, line, code, cause, rule, fix }: Violation): string {
  const where = rule?.at ? `${rule.at.file}:${rule.at.line}: ` : "";
  return [
    `${line > 0 ? `${file}:${line}` : file}: refused: ${cause} [${code}]`,
    ...(rule ? [`  rule: ${where}${rule.text}`] : []),
    `  fix: ${fix}`,
  ]
    .map(printable)
    .join("\n");
}
