import { printable, Report } from "../../../base/diagnostic.js";
import { type StrictLists, turnOnStrict } from "../../../changes/strict.js";
import { changeFolder } from "../../../system/change-folder.js";
import { folderSource } from "../../../system/folder-source.js";
import { readSettings } from "../../../wiki/settings.js";
import { confirm } from "../../terminal.js";

const PURPOSE =
  "With `strict`, the build stops at any key or block that it was not told of, so no typo publishes a page.";

/** `flag` is that of the command line. With none, it asks at a terminal, and elsewhere only suggests. True if it is turned on. */
export async function offerStrict(folder: string, flag: boolean | undefined): Promise<boolean> {
  if (flag === false) return false;
  const canAsk = process.stdin.isTTY && process.stdout.isTTY;
  if (!flag && !canAsk) {
    if (!readSettings(folderSource(folder), new Report()).strict)
      console.log(`${PURPOSE}\nTo turn it on, run this again with --strict.`);
    return false;
  }
  const plan = turnOnStrict(folderSource(folder));
  if (plan.wasOn && !flag) return false;
  console.log([`\n${PURPOSE}`, ...describe(plan)].join("\n"));
  if (!flag && !(await confirm("Turn `strict` on? [Y/n] ", process.stdout, true))) return false;
  await changeFolder(folder, () => plan);
  console.log("`strict` is on, in gatefold.yml.");
  return true;
}

function describe({ keys, blocks, ignore }: StrictLists): string[] {
  const lists = Object.entries({ Keys: keys, Blocks: blocks, "Files, to be ignored": ignore }).filter(
    ([, names]) => names.length > 0,
  );
  if (lists.length === 0) return ["There is nothing to add to its lists."];
  return [
    "This wiki uses these, and Gatefold does not. Make sure that none is meant to hide anything:",
    ...lists.map(([heading, names]) => printable(`  ${heading}: ${names.join(", ")}`)),
  ];
}
