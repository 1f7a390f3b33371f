import type { Command } from "commander";
import { formatTable } from "../../base/plain-text.js";
import type { ChangedGroup } from "../../changes/groups/change.js";
import type { Source } from "../../model/source.js";
import { openWikiAt } from "../options/at.js";
import { type ChangeFlags, untilOption, withChangeOptions } from "../options/change.js";
import { type FormatFlags, formatOption, type InputFlags, withInput } from "../options/common.js";
import { printJson, printLine } from "../terminal.js";

type AddFlags = ChangeFlags & { readonly until?: string; readonly create?: boolean };

const NAMES = "users, groups or email addresses";

export function defineGroupCommand(program: Command): void {
  const command = program
    .command("group")
    .summary("add and remove the members of groups, and list them")
    .description("Edit a group's file or page. Every other byte of it stays as it is.");
  withChangeOptions(command.command("add"))
    .summary("add members, or set when their membership ends")
    .argument("<group>")
    .argument("<names...>", NAMES)
    .addOption(untilOption())
    .option("--create", "make the group if there is none")
    .action(async (group: string, names: string[], flags: AddFlags) => {
      const { addToGroup } = await import("../../changes/groups/change.js");
      const request = { group, names, until: flags.until, create: flags.create, now: Date.now() };
      await changeMembers(flags, (source) => addToGroup(source, request));
    });
  withChangeOptions(command.command("remove"))
    .summary("take members out")
    .argument("<group>")
    .argument("<names...>", NAMES)
    .action(async (group: string, names: string[], flags: ChangeFlags) => {
      const { removeFromGroup } = await import("../../changes/groups/change.js");
      const request = { group, names, now: Date.now() };
      await changeMembers(flags, (source) => removeFromGroup(source, request));
    });
  withInput(command.command("list"))
    .summary("list the groups and their members")
    .addOption(formatOption())
    .action(list);
}

async function changeMembers(flags: ChangeFlags, change: (source: Source) => Promise<ChangedGroup>): Promise<void> {
  const { changeAccess } = await import("../change-access.js");
  await changeAccess(flags, {
    change,
    notes: ({ group, members }, when) =>
      members.map(({ name, windows, through }) => {
        if (windows.length === 0) return `${name} is not in ${group}.`;
        return through
          ? `${name} is still in ${group}${when(windows)}, through ${through}.`
          : `${name} is in ${group}${when(windows)}.`;
      }),
  });
}

async function list(flags: InputFlags & FormatFlags): Promise<void> {
  const { describeEntry, listGroups } = await import("../../policy/groups.js");
  const groups = listGroups((await openWikiAt(flags)).wiki, Date.now());
  if (flags.format === "json") return printJson({ groups });
  if (groups.length === 0) return printLine("There are no groups. `gatefold group add GROUP NAME --create` makes one.");
  const rows = groups.map(({ name, users, ...lists }) => {
    const entries = (["members", "except", "owners"] as const)
      .filter((key) => lists[key].length > 0)
      .map((key) => (key === "members" ? "" : `${key}: `) + lists[key].map(describeEntry).join(", "));
    return [name, String(users.length), entries.join("; ") || "-"];
  });
  console.log(formatTable([["GROUP", "USERS", "MEMBERS"], ...rows]));
}
