// What the commands that change access have in common: the diff, the question and the dry run.
import { CommandError, printable } from "../base/diagnostic.js";
import { someOf } from "../base/plain-text.js";
import { BEGINNING, type TimeWindow } from "../base/time-window.js";
import { describeWindow } from "../base/when.js";
import type { FileChanges } from "../changes/file-changes.js";
import type { Source } from "../model/source.js";
import { compare, widens } from "../policy/diff/compare.js";
import { asText } from "../policy/diff/formats.js";
import { Snapshot } from "../policy/snapshot.js";
import { mountingForChange } from "../publish/broken-mounts.js";
import { changeFolder } from "../system/change-folder.js";
import { folderSource } from "../system/folder-source.js";
import { folderTree } from "../system/folder-tree.js";
import { TAKES_EFFECT } from "./describe.js";
import type { ChangeFlags } from "./options/change.js";
import { inputOf } from "./options/common.js";
import { confirm, printDiagnostics, wantsColour } from "./terminal.js";

const MAX_FILES_NAMED = 30;

type AccessChange<Result> = {
  /** `base` is the same wiki as `source`. */
  change(source: Source, base: Snapshot): Promise<Result>;
  /** Lines that go below the diff. `when` words a person's windows in the wiki's time zone. */
  notes(result: Result, when: (windows: readonly TimeWindow[]) => string): readonly string[];
  /** Where the report goes, if standard output is for something else. */
  readonly stream?: NodeJS.WriteStream;
};

/** Runs a change on the wiki's folder, and prints who gains and loses. */
export async function changeAccess<Result extends FileChanges>(
  flags: ChangeFlags,
  { change, notes, stream = process.stdout }: AccessChange<Result>,
): Promise<Result> {
  const folder = inputOf(flags);
  const mounting = mountingForChange(folderSource(folder));
  const plan = async (source: Source) => {
    const base = Snapshot.of(mounting.tree(folderTree(folder)));
    const result = await change(mounting.source(source), base);
    const diff = await compare(base, Snapshot.of(base.storedWith(result.files)));
    const lines = notes(result, (windows) => describeWindows(windows, base.wiki.settings.timezone)).map(printable);
    return {
      result,
      files: result.files,
      moves: result.moves,
      stored: [...result.files.keys()].map(base.wiki.paths.inRepository),
      isWider: widens(diff),
      diffText: asText(diff, { colour: wantsColour(stream) }),
      lines,
    };
  };
  const print = ({ diffText, lines }: { diffText: string; lines: readonly string[] }): void => {
    printDiagnostics(mounting.warnings);
    stream.write(`${[diffText, lines.join("\n")].filter(Boolean).join("\n\n")}\n`);
  };

  // The question is asked outside the lock, so the change is worked out again under it.
  const mayAsk = process.stdin.isTTY && process.stderr.isTTY && !flags.yes && !flags.dryRun;
  const shown = mayAsk ? await changeFolder(folder, plan, { dryRun: true }) : undefined;
  if (shown) print(shown);
  if (shown?.isWider && !(await confirm("This widens access. Go ahead? [y/N] ", process.stderr))) {
    throw new CommandError("nothing was changed", "answer y, or pass --yes");
  }
  const planAsShown = async (source: Source) => {
    const planned = await plan(source);
    if (!shown || shown.diffText === planned.diffText) return planned;
    throw new CommandError(
      "the wiki has changed since that was shown, so nothing was changed",
      "run the command again",
    );
  };
  const done = await changeFolder(folder, planAsShown, flags);
  if (!shown) print(done);
  stream.write(`${printable(describeOutcome(done.stored, flags))}\n`);
  return done.result;
}

function describeOutcome(files: readonly string[], { dryRun }: ChangeFlags): string {
  if (files.length === 0) return "No file needs to change.";
  const names = someOf(files, MAX_FILES_NAMED);
  return dryRun ? `Would change ${names}. Nothing was written.` : `Changed ${names}. ${TAKES_EFFECT}`;
}

/** Like " until 2027-01-31", to end a sentence with. Empty for "from now on". */
function describeWindows(windows: readonly TimeWindow[], zone: string): string {
  const described = windows.map(({ from, until }) =>
    describeWindow({ from: from <= Date.now() ? BEGINNING : from, until }, zone),
  );
  return ` ${described.join(", and ")}`.trimEnd();
}
