import { type Command, InvalidArgumentError } from "commander";
import type { PinnedSource } from "../../../hooks/workflows.js";
import { printLine } from "../../terminal.js";

export type GithubFlags = { readonly github?: PinnedSource; readonly branch?: string };

export function withGithubOptions(command: Command): Command {
  return command
    .option(
      "--github <url#commit>",
      "also write GitHub workflows, which install Gatefold from this git repository and commit",
      pinned,
    )
    .option("--branch <name>", "the branch that those workflows publish (default: the current one)");
}

function pinned(text: string): PinnedSource {
  const [, url, commit] = /^(https:\/\/[\w.:/~%+-]+)#([\da-f]{40})$/.exec(text) ?? [];
  if (url !== undefined && commit !== undefined) return { url, commit };
  throw new InvalidArgumentError(
    "Give an https address with no password, then # and a commit's full id. A tag or branch could be moved.",
  );
}

export async function addWorkflows(folder: string, { github, branch }: GithubFlags): Promise<void> {
  if (!github) return;
  const { writeWorkflows } = await import("../../../hooks/workflows.js");
  const written = writeWorkflows(folder, github, branch);
  if (written.kept.length > 0) printLine(`Kept ${written.kept.join(", ")}; delete one to have it written anew.`);
  if (written.created.length === 0) return;
  const lines = [
    `Created ${written.created.join(", ")}. They publish ${written.branch}, once you have:`,
    "  named `admins` in gatefold.yml, and given each editor `logins: {github: ID}` in _users.yml",
    "  set the secrets CLOUDFLARE_API_TOKEN and CLOUDFLARE_ACCOUNT_ID, and made `guard` a required check",
    "  started the first deploy by hand, under Actions",
  ];
  for (const line of lines) printLine(line);
}
