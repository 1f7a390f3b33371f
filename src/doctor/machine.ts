import { workerdVersion } from "../serve/workerd.js";
import { checkoutAround } from "../system/git/checkout.js";
import { tryGitLine } from "../system/git/run.js";
import { type Finding, ok, problem, warning } from "./finding.js";

const OLDEST_NODE = "20.19";
/** The first with `merge-tree --write-tree`. */
const OLDEST_GIT = "2.38";

function isAtLeast(version: string, oldest: string): boolean {
  return version.localeCompare(oldest, "en", { numeric: true }) >= 0;
}

export function checkVersions(): Finding[] {
  const { node } = process.versions;
  return [
    isAtLeast(node, OLDEST_NODE)
      ? ok(`Node ${node}`)
      : problem(`Node ${node} is too old`, `install ${OLDEST_NODE} or later`),
    checkGitVersion(),
    checkWorkerd(),
  ];
}

function checkGitVersion(): Finding {
  const version = /\d+(\.\d+)+/.exec(tryGitLine({ folder: "." }, ["--version"]) ?? "")?.[0];
  if (version === undefined)
    return warning("git is not installed, so there is no history, editing, guard or mount", "install git");
  if (isAtLeast(version, OLDEST_GIT)) return ok(`git ${version}`);
  const text = `git ${version} cannot try a merge, so the guard may refuse a branch that is behind`;
  return warning(text, `install ${OLDEST_GIT} or later`);
}

function checkWorkerd(): Finding {
  const version = workerdVersion();
  if (version !== undefined) return ok(version);
  const fix = "install Gatefold again on this machine; on Linux, workerd needs a recent glibc, which Alpine lacks";
  return problem("workerd does not start, so `serve` and `dev` cannot", fix);
}

export function checkGit(folder: string): Finding[] {
  const checkout = checkoutAround(folder);
  if (!checkout)
    return [
      warning("the wiki is in no git repository, so it has no history or editing", "run `git init`, and commit it"),
    ];
  if (checkout.failure)
    return [problem(`git cannot read the checkout: ${checkout.failure.reason}`, checkout.failure.fix)];
  const ask = (...args: string[]) => tryGitLine(checkout, ["--no-optional-locks", ...args]);
  const findings = [
    ask("rev-parse", "--is-shallow-repository") === "true" &&
      warning("the clone is shallow, so pages' dates and history are cut short", "run `git fetch --unshallow`"),
    Boolean(ask("status", "--porcelain", "--", ".")) &&
      warning("the wiki has changes that are not committed, so a clone builds something else", "commit them"),
  ].filter((finding) => finding !== false);
  return findings.length > 0 ? findings : [ok("all is committed")];
}
