import { count } from "../../../base/plain-text.js";
import type { EndedAccess } from "../../../changes/users/disable.js";
import { TAKES_EFFECT } from "../../describe.js";
import { printDiagnostics, printLine, printWarning } from "../../terminal.js";

/** The last lines of `disable` and `remove`. The command fails if errors keep the change from taking effect. */
export function printEndedAccess({ name, shares, errors }: EndedAccess): void {
  if (shares.length > 0) printLine(`Revoked their links and tokens: ${shares.join(", ")}.`);
  if (errors.length > 0) {
    printDiagnostics(errors);
    printWarning(
      `the wiki already had ${count(errors.length, "error")}; ${name} keeps their access until it builds again`,
    );
    process.exitCode = 1;
  } else printLine(TAKES_EFFECT);
}
