import type { Report } from "../base/diagnostic.js";
import type { Question } from "../format/editor-state.js";

/** One message above a form. `line` is a line of the text in the form, which may differ from the file's. */
export type FormProblem = { readonly cause: string; readonly fix?: string; readonly line?: number };

export const MAX_PROBLEMS = 10;

/** Nothing was changed, and the visitor is told why. `remedy` adds a link to sign in, or a box to confirm. */
export class HttpError extends Error {
  readonly problems: readonly FormProblem[];

  constructor(
    readonly status: number,
    problems: string | readonly FormProblem[],
    readonly remedy?: "sign-in" | "confirm",
  ) {
    super("refused");
    this.problems = typeof problems === "string" ? [{ cause: problems }] : problems;
  }
}

/** There is no such page, or the visitor may not read it. */
export class PageNotFound extends Error {}

/** Someone else committed first, so the action starts again. */
export class HeadMoved extends Error {}

/** The action needs something from the state. It starts again once the worker has answered. */
export class Unanswered extends Error {
  constructor(readonly question: Question) {
    super(question.name);
  }
}

export function problemsIn({ diagnostics }: Report): FormProblem[] {
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ cause, fix, line }) => ({ cause, fix, line }));
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof HttpError) return undefined;
    throw error;
  }
}
