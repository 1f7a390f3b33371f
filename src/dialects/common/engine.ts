import type { Guard, Rule } from "../../acl/guard.js";
import type { Right } from "../../acl/rights.js";
import type { Place, Report } from "../../base/diagnostic.js";
import type { FilePath, PageName } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { PageIndex } from "../../model/page-index.js";
import type { WikiGroup } from "../../model/people.js";
import type { Delegations, RuleInput } from "../../model/rules.js";
import type { PrincipalNames } from "./principal-names.js";

/** Reports what the engine would quietly accept: an error, or under `lenient` a warning. */
export type ReportMalformed = (at: Place, code: string, cause: string, fix: string) => void;

export function malformedReporter(lenient: boolean, report: Report): ReportMalformed {
  return lenient ? report.warn.bind(report) : report.error.bind(report);
}

export type EngineInput = RuleInput & { readonly index: PageIndex; readonly malformed: ReportMalformed };

/** A wiki's rules as its engine sees them. `withGatefoldRules` adds what is Gatefold's own. */
export interface EngineRules {
  readonly names: PrincipalNames;
  readonly groups: readonly WikiGroup[];
  /** Those who hold every right by the engine's own rules. */
  readonly admins: readonly Rule[];
  /** `page` need not exist. `owners` holds, for each page that has an owner, the rule that lets them in. */
  guard(page: PageName, right: Right, owners: ReadonlyMap<Page, Rule>): Guard;
  /** Whether a page has rules of its own for a right, which then override a draft flag on a page above it. */
  hasOwnRules(page: Page, right: Right): boolean;
  /** What a file's readers must pass besides `read` on the nearest page above it. Null if nothing. */
  folderGuard(path: FilePath, parentPage: Page | undefined): Guard | null;
  readonly delegations: Delegations;
}
