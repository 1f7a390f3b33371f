import { CommandError } from "../base/diagnostic.js";

/** A `problem` will stop something from working. A `warning` may, or is something that cannot be seen from here. */
export type Finding =
  | { readonly level: "ok"; readonly text: string }
  | { readonly level: "warning" | "problem"; readonly text: string; readonly fix: string };

export function ok(text: string): Finding {
  return { level: "ok", text };
}

export function warning(text: string, fix: string): Finding {
  return { level: "warning", text, fix };
}

export function problem(text: string, fix: string): Finding {
  return { level: "problem", text, fix };
}

/** A check that refuses has found something, and the others still run. */
export async function findingsOf(check: () => Finding[] | Promise<Finding[]>, asFinding = problem): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return [asFinding(error.reason, error.fix)];
  }
}
