import { type Diagnostic, Report, WikiError } from "../base/diagnostic.js";
import { roleOf } from "../model/file-roles.js";
import type { Source } from "../model/source.js";
import { readWiki, type WikiModel } from "./wiki.js";

export type ValidWiki = {
  readonly wiki: WikiModel;
  /** Errors in `_expect.yml`. They stop a build but change no rule, so the commands that help to fix them still run. */
  readonly unmet: readonly Diagnostic[];
};

/** `mayLackNames` is for a change that adds users or groups, which rules may name already. */
type Leniency = { readonly mayLackNames?: boolean };

/** Throws a `WikiError` if the rules have errors, since any report or edit of them would then be wrong. */
export function readValidWiki(source: Source, { mayLackNames = false }: Leniency = {}): ValidWiki {
  const report = new Report();
  const wiki = readWiki(source, report);
  const errors = report.diagnostics.filter(
    ({ severity, code }) => severity === "error" && !(mayLackNames && code === "unknown-principal"),
  );
  if (errors.some(({ file }) => roleOf(file) !== "expect")) throw new WikiError(errors);
  return { wiki, unmet: errors };
}
