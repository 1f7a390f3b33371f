// workerd reports a fault in the state's database in its log, with a C++ stack, and tells its caller only "internal error".
import { CommandError } from "../base/diagnostic.js";
import { statePaths } from "./state-paths.js";

/** The fault that some of workerd's output tells of, if it is one in the state's database. */
export function stateFaultIn(output: string, state: string): CommandError | undefined {
  const code = /\bSQLITE_(NOTADB|CORRUPT|FULL|READONLY|CANTOPEN|IOERR|PERM)/.exec(output)?.[1];
  if (code === undefined) return undefined;
  const { objects } = statePaths(state);
  if (code !== "NOTADB" && code !== "CORRUPT") {
    const cause = `the database in ${objects} cannot be read or written (SQLITE_${code})`;
    return new CommandError(cause, "check its owner, its permissions and the free space on its disk");
  }
  return new CommandError(
    `the database in ${objects} is damaged (SQLITE_${code})`,
    "restore a backup into a new --state. With no backup, move that folder away and change the signing key: " +
      "people's own passwords, their sign-outs and the audit trail are then lost",
  );
}
