import { type Command, InvalidArgumentError, Option } from "commander";
import { Report } from "../../../base/diagnostic.js";
import type { CiHost, PinnedSource } from "../../../hooks/workflows.js";
import { withMountedOptions } from "../../options/push-guard.js";
import { printLine } from "../../terminal.js";

export type WorkflowFlags = Partial<Readonly<Record<CiHost, PinnedSource>>> & {
  readonly branch?: string;
  readonly outer?: string;
  readonly mount?: string;
};

/** What is left to do by hand. docs/deploy.md has each step in full. */
const STEPS = {
  github: {
    wiki: [
      "set the secrets CLOUDFLARE_API_TOKEN, CLOUDFLARE_ACCOUNT_ID and GATEFOLD_SECRET, and made `guard` a required check",
      "allowed pull_request_target in an Actions policy, if the repository is public",
      "started the first deploy by hand, under Actions",
    ],
    mount: [
      "set the secret GATEFOLD_WIKI_TOKEN, which may read the wiki's repository and start its workflows",
      "made `guard` a required check",
    ],
  },
  gitlab: {
    wiki: [
      "set the protected variables CLOUDFLARE_API_TOKEN, CLOUDFLARE_ACCOUNT_ID, GATEFOLD_SECRET and GATEFOLD_GITLAB_TOKEN",
      "started the first pipeline by hand, under Build",
    ],
    mount: [
      "set the variable GATEFOLD_WIKI_TOKEN, which may read the wiki's repository",
      "let those who merge here run pipelines on the wiki's branch",
    ],
  },
} as const;

export function withWorkflowOptions(command: Command): Command {
  const from = "Gatefold from this git repository and commit";
  return withMountedOptions(
    command
      .option("--github <url#commit>", `also write GitHub workflows, which install ${from}`, pinned)
      .addOption(
        new Option("--gitlab <url#commit>", `also write a GitLab CI file, which installs ${from}`)
          .argParser(pinned)
          .conflicts("github"),
      )
      .option("--branch <name>", "the branch that those publish (default: the current one)"),
  );
}

function pinned(text: string): PinnedSource {
  const [, url, commit] = /^(https:\/\/[\w.:/~%+-]+)#([\da-f]{40})$/.exec(text) ?? [];
  if (url !== undefined && commit !== undefined) return { url, commit };
  throw new InvalidArgumentError(
    "Give an https address with no password, then # and a commit's full id. A tag or branch could be moved.",
  );
}

/** A mounted repository gets only its workflows, since the wiki's settings and users lie in the other one. */
export function isForMount({ github, gitlab, outer, mount }: WorkflowFlags, command: Command): boolean {
  if (outer === undefined && mount === undefined) return false;
  if (!(github ?? gitlab) || !mount || !/^https:\/\/[\w.:-]+\/[\w./-]+(#\S+)?$/.test(outer ?? ""))
    command.error("error: give --outer an https address, with --mount, and with --github or --gitlab");
  return true;
}

export async function addWorkflows(
  folder: string,
  { github, gitlab, branch, outer, mount }: WorkflowFlags,
): Promise<void> {
  const [host, source] = github ? (["github", github] as const) : (["gitlab", gitlab] as const);
  if (!source) return;
  const { GITLAB_FILE, GITLAB_INCLUDED_FILE, writeWorkflows } = await import("../../../hooks/workflows.js");
  const mounted = outer && mount ? { outer, mount } : undefined;
  const written = writeWorkflows(folder, { host, source, branch, mounted });
  if (written.kept.length > 0) printLine(`Kept ${written.kept.join(", ")}; delete one to have it written anew.`);
  if (written.created.length === 0) return;
  const isIncluded = written.created.some((file) => file.endsWith(GITLAB_INCLUDED_FILE));
  const steps = [
    ...(isIncluded ? [`added \`include: [{local: ${GITLAB_INCLUDED_FILE}}]\` to your ${GITLAB_FILE}`] : []),
    ...(mounted ? [] : await stepsForPeople(folder, host)),
    ...STEPS[host][mounted ? "mount" : "wiki"],
  ];
  const verb = written.created.length === 1 ? "It publishes" : "They publish";
  printLine(`Created ${written.created.join(", ")}. ${verb} ${written.branch}, once you have:`);
  for (const step of steps) printLine(`  ${step}`);
}

async function stepsForPeople(folder: string, host: CiHost): Promise<string[]> {
  const { folderSource } = await import("../../../system/folder-source.js");
  const { readSettings } = await import("../../../wiki/settings.js");
  const { admins } = readSettings(folderSource(folder), new Report()).fields;
  return [
    ...(admins ? [] : ["named `admins` in gatefold.yml"]),
    `given a site admin, and each person who pushes, \`logins: {${host}: ID}\` in _users.yml`,
  ];
}
