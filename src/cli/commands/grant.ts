import type { Command } from "commander";
import { type Right, verbOf } from "../../acl/rights.js";
import { baseName } from "../../base/paths.js";
import { count, someOf } from "../../base/plain-text.js";
import type { Granted, Grantee } from "../../changes/acl/grant.js";
import { shellWord } from "../../system/shell.js";
import { type ChangeFlags, untilOption, withChangeOptions } from "../options/change.js";
import { rightOption } from "../options/common.js";

type Flags = ChangeFlags & { readonly right: Right; readonly until?: string };

export function defineGrantCommand(program: Command): void {
  withChangeOptions(program.command("grant"))
    .summary("add people to a page or folder, and take nobody away")
    .description(
      "Add people to a page, folder or attachment. All who have access keep it, and every other byte of the file stays.",
    )
    .argument("<page>", "a page, an attachment, or a folder; end it with / if a page has the same name")
    .argument("<names...>", "users or groups")
    .addOption(rightOption("the right to give, with `read` if they lack it").default("read"))
    .addOption(untilOption())
    .action(run);
}

async function run(target: string, names: string[], flags: Flags): Promise<void> {
  const { grant } = await import("../../changes/acl/grant.js");
  const { changeAccess } = await import("../change-access.js");
  const request = { target, names, rights: [flags.right] as const, until: flags.until, now: Date.now() };
  await changeAccess(flags, {
    change: (source) => grant(source, request),
    notes: (granted, when) => [
      ...granted.grantees.flatMap((grantee) => [
        `${grantee.name} may ${verbOf(flags.right)} ${granted.target}${when(grantee.windows)}.`,
        ...describeGaps(granted, grantee, flags),
      ]),
      ...(granted.isCopy
        ? [`${granted.target} now has a copy of the rules that it followed, so later changes to those do not reach it.`]
        : []),
    ],
  });
}

function describeGaps(
  { target }: Granted,
  { name, outlastsGrant, closedPages, closedFiles }: Grantee,
  { until, input }: Flags,
): string[] {
  const options = [...(until ? ["--until", until] : []), ...(input ? ["--input", input] : [])];
  const advice = closedFiles.map(({ file, isGrantable }) =>
    isGrantable
      ? `  gatefold grant ${[file, name, ...options].map(shellWord).join(" ")}`
      : `  move ${file} to ${target.replace(/\/?$/, "/")}${baseName(file)}, and mend its links`,
  );
  return [
    ...(outlastsGrant ? [`${name} has it for longer already, and a grant takes nothing away.`] : []),
    ...(closedPages.length > 0 ? [`Other rules keep ${name} out of ${someOf(closedPages)}.`] : []),
    ...(advice.length > 0
      ? [
          `${name} will not get ${count(advice.length, "file")} that it links to, because of the rules where the files lie. To give them:`,
          ...advice,
        ]
      : []),
  ];
}
