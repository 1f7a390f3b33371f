import { readFileSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type Pusher, pusherWithLogin } from "../../hooks/pusher.js";
import type { PushReviewOptions } from "../../hooks/review-push.js";
import type { WikiRepository } from "../../system/git/wiki-repository.js";
import { describeViolations } from "../describe-violations.js";
import { type FormatFlags, formatOption, type InputFlags, withInput } from "../options/common.js";
import { withPushGuardOptions } from "../options/push-guard.js";
import { printJson } from "../terminal.js";

type Flags = InputFlags &
  PushReviewOptions &
  FormatFlags & { readonly as?: string; readonly login?: Pusher; readonly pushes?: string };

export function defineGuardCommand(program: Command): void {
  withPushGuardOptions(withInput(program.command("guard")))
    .summary("say whether a person may make a change")
    .description("Say whether a person may turn BASE into HEAD, by the rules at BASE. Exits with 1 if not.")
    .argument("<base>", "the git revision before the change")
    .argument("<head>", "the one after it")
    .addOption(new Option("--as <name>", "who makes the change: a name in _users.yml").conflicts(["login", "pushes"]))
    .addOption(
      new Option("--login <host:id>", "the same, by an id under `logins`, like github:583231")
        .argParser(login)
        .conflicts("pushes"),
    )
    .addOption(
      new Option(
        "--pushes <file>",
        "judge each push in between as its own pusher; a line is BEFORE AFTER HOST:ID [TIME]",
      ).conflicts("merge"),
    )
    .option("--merge", "judge what merging HEAD into BASE would do, as for a pull request")
    .addOption(formatOption())
    .action(run);
}

async function run(from: string, to: string, flags: Flags, command: Command): Promise<void> {
  if (flags.as === undefined && !flags.login && flags.pushes === undefined) {
    command.error("error: say who makes the change, with --as <name>, --login <host:id> or --pushes <file>");
  }
  const { WikiRepository } = await import("../../system/git/wiki-repository.js");
  const { PushReview } = await import("../../hooks/review-push.js");
  const { readPushLog, reviewPushLog } = await import("../../hooks/push-log.js");
  const { asMounted } = await import("../../hooks/mounts.js");
  const wiki = asMounted({ folder: "." }, flags) ?? WikiRepository.locate(flags.input, from);
  const [base, head] = [wiki.commit(from), wiki.commit(to)];
  const options = { ...flags, deployErrors: await deployErrorsOf(wiki) };
  const pusher = flags.login ?? { name: flags.as };
  const violations =
    flags.pushes === undefined
      ? await new PushReview(wiki, { before: base, after: head, pusher }, options).ofWhole()
      : await reviewPushLog(wiki, base, head, readPushLog(readFileSync(flags.pushes, "utf8")), options);
  const ok = violations.length === 0;
  process.exitCode = ok ? 0 : 1;
  if (flags.format === "json")
    printJson({ ok, base, head, objections: violations.map(({ attempt: _, ...objection }) => objection) });
  else if (ok) console.log("Accepted.");
  else console.error(describeViolations(violations));
}

/** Nothing, unless a workflow deploys this wiki. */
async function deployErrorsOf({
  repository,
  prefix,
  combine,
}: WikiRepository): Promise<PushReviewOptions["deployErrors"]> {
  const { workflowOfWiki } = await import("../../hooks/deploy-workflow.js");
  if (combine || !workflowOfWiki(repository.folder, prefix)) return undefined;
  return (await import("../../deploy/foreseen-errors.js")).foreseenErrors;
}

function login(text: string): Pusher {
  const pusher = pusherWithLogin(text);
  if (pusher) return pusher;
  throw new InvalidArgumentError("Give a host and an id, such as github:583231.");
}
