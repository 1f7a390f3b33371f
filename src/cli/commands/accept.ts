import { type Command, Option } from "commander";
import { shortId } from "../../format/revision.js";
import type { PushReviewOptions } from "../../hooks/review-push.js";
import type { Tree } from "../../model/tree.js";
import { describeViolations } from "../describe-violations.js";
import { withInput } from "../options/common.js";
import { withPusherOptions } from "../options/push-guard.js";
import { printNote, printWarning } from "../terminal.js";

type Flags = PushReviewOptions & {
  readonly host: "github" | "gitlab";
  readonly branch: string;
  readonly name?: string;
};

export function defineAcceptCommand(program: Command): void {
  withPusherOptions(withInput(program.command("accept")))
    .summary("in CI: judge each push since the last deploy")
    .description(
      "For the workflows that `init` writes: judge each push since the commit that was last accepted, as its pusher.\n" +
        "Prints that earlier commit. Exits with 1 if the one that is checked out may not be deployed.",
    )
    .addOption(new Option("--host <host>", "whose CI this runs in").choices(["github", "gitlab"]).makeOptionMandatory())
    .requiredOption("--branch <name>", "the branch that is published")
    .option("--name <name>", "the worker's name, if `deploy` is given one")
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { WikiRepository } = await import("../../system/git/wiki-repository.js");
  const { acceptHead } = await import("../../hooks/ci/accept.js");
  const { githubRun } = await import("../../hooks/ci/github.js");
  const { gitlabRun } = await import("../../hooks/ci/gitlab.js");
  const { foreseenErrors } = await import("../../deploy/foreseen-errors.js");
  const options = { ...flags, warn: printWarning, deployErrors: (tree: Tree) => foreseenErrors(tree, flags.name) };
  const ciRun = await { github: githubRun, gitlab: gitlabRun }[flags.host]({ ...options, env: process.env });
  const wiki = WikiRepository.locate(flags.input, "HEAD");
  const { base, violations } = await acceptHead(wiki, ciRun, options);
  if (violations.length === 0) {
    if (base === undefined) return printNote("Accepted.");
    printNote(`Accepted. Before this run, the last accepted commit was ${shortId(base)}.`);
    // GitLab's job reads the id.
    return console.log(base);
  }
  console.error(describeViolations(violations));
  printNote("Nothing is deployed, and no later push will be, not even one that takes access away.");
  process.exitCode = 1;
  const { Snapshot } = await import("../../policy/snapshot.js");
  if ((await Snapshot.of(wiki.filesAt(wiki.commit("HEAD"))).errors()).length > 0) {
    printNote("The wiki does not build as it is. First mend what `gatefold check` reports, or undo it, and push.");
    return;
  }
  const byPush =
    base === undefined
      ? ""
      : "whoever pushed a mistake can mend it with another push, or it can be undone. " +
        "If its files have been changed again since, that may not be enough. Then, or to accept it, ";
  printNote(`To end that, ${byPush}have a site admin deploy by hand: ${ciRun.whereToStart}.`);
  if (base !== undefined) {
    printNote("A deploy by hand also publishes what was refused, with any access that it gives or gives back.");
    printNote(`Read \`gatefold diff ${shortId(base)} HEAD\` first.`);
  }
}
