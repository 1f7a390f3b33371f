import { CommandError, printable } from "../../../base/diagnostic.js";
import { isUnpushed, whyOutdated } from "../../../deploy/outdated.js";
import type { Revision } from "../../../format/auth-manifest.js";
import { warningsOfSettingsAbove } from "../../../publish/settings-above.js";
import { type InputFlags, inputOf } from "../../options/common.js";
import { printWarning } from "../../terminal.js";
import type { ConfirmFlags } from "./confirm.js";

/** A deploy replaces the live wiki, so it refuses a part of one, and an old clone, unless a flag says that this is meant. */
export function checkInput(flags: InputFlags & ConfirmFlags): void {
  const input = inputOf(flags);
  const [above] = flags.input === undefined ? warningsOfSettingsAbove(input) : [];
  if (above) throw new CommandError(above.cause, `${above.fix}; to deploy this folder alone, \`--input .\``);

  const outdated = flags.dryRun ? undefined : whyOutdated(input);
  if (outdated?.isCertain && !flags.yes)
    throw new CommandError(outdated.cause, "run `git pull` first; to deploy the clone as it is, pass --yes");
  if (outdated) console.error(`warning: ${printable(outdated.cause)}`);
}

export function warnIfUnpushed(input: string, revision: Revision | null): void {
  if (!isUnpushed(input, revision)) return;
  printWarning(
    "this has changes that are not pushed. Commit and push them, or the next deploy from the repository undoes them, and gives back any access that they took away",
  );
}
