import type { Command } from "commander";
import { quote } from "../../base/diagnostic.js";
import { count, someOf } from "../../base/plain-text.js";
import type { PlannedMove } from "../../changes/move/move.js";
import type { PathMap } from "../../model/path-map.js";
import { type ChangeFlags, withChangeOptions } from "../options/change.js";

type Flags = ChangeFlags & { readonly redirect: boolean };

export function defineMoveCommand(program: Command): void {
  withChangeOptions(program.command("mv"))
    .summary("move a page or folder, mend links and leave redirects")
    .description(
      "Move or rename a page or folder, with its files and comments. Links, rules, share links and menus follow, and old addresses redirect.",
    )
    .argument("<from>", "a page, a folder or an attachment")
    .argument("<to>", "its new name, or a folder to move it into")
    .option("--no-redirect", "let the old addresses lead nowhere")
    .action(run);
}

async function run(from: string, to: string, flags: Flags): Promise<void> {
  const { moveAsTyped } = await import("../../changes/move/request.js");
  const { changeAccess } = await import("../change-access.js");
  await changeAccess(flags, {
    change: async (_, base) => ({
      ...(await moveAsTyped(base, { from, to, redirects: flags.redirect })),
      paths: base.wiki.paths,
    }),
    notes: (move) =>
      move.moves.length === 0 ? [] : [`${move.from} becomes ${move.to}.`, ...describe(move, move.paths)],
  });
}

function describe(
  { mended, redirected, stranded, lapsed, leftMenu }: PlannedMove,
  { inRepository }: PathMap,
): string[] {
  const rewritten = [...mended.values()].reduce((sum, each) => sum + each, 0);
  const relying = [...new Set(redirected.map(({ page }) => page))];
  return [
    ...(rewritten > 0 ? [`Rewritten: ${count(rewritten, "link")} in ${someOf([...mended.keys()])}.`] : []),
    ...(relying.length > 0 ? [`Left to the redirect: ${count(redirected.length, "link")} in ${someOf(relying)}.`] : []),
    ...stranded.map(
      ({ at, target }) =>
        `${inRepository(at.file)}:${at.line}: the link to ${quote(target)} is not rewritten, and no longer leads where it did.`,
    ),
    ...lapsed.map(
      ({ at, glob, file }) => `${at.file}:${at.line}: ${quote(glob)} no longer covers ${inRepository(file)}.`,
    ),
    ...(leftMenu.length > 0 ? [`No longer in the menu: ${someOf(leftMenu)}.`] : []),
  ];
}
