/** One thing that is wrong. `line` counts the lines that were typed. */
export type FormProblem = { readonly cause: string; readonly fix?: string; readonly line?: number };

/** Nothing was changed, and the visitor is told why. `remedy` adds a way on to the form. */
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

/** There is no such page, or not for this visitor. */
export class PageNotFound extends Error {}

/** Someone else committed first, so the action starts again. */
export class HeadMoved extends Error {}
