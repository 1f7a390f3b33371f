import { admits, ruleSet } from "../acl/guard.js";
import type { Workflow } from "../hooks/deploy-workflow.js";
import { type CiHost, GITLAB_FILE } from "../hooks/workflows.js";
import type { Rules } from "../model/rules.js";
import { tryGitLine } from "../system/git/run.js";
import { type Finding, ok, problem, warning } from "./finding.js";

/** What no token of the wiki's may read. */
const UNSEEN = {
  github: warning(
    "the repository's Actions settings cannot be seen from here",
    "set the secrets CLOUDFLARE_API_TOKEN, CLOUDFLARE_ACCOUNT_ID and GATEFOLD_SECRET, and keep deploy keys read-only; if it is public, allow pull_request_target in an Actions policy",
  ),
  gitlab: warning(
    "the project's settings cannot be seen from here",
    "set the variables CLOUDFLARE_API_TOKEN, CLOUDFLARE_ACCOUNT_ID, GATEFOLD_SECRET and GATEFOLD_GITLAB_TOKEN; protect them and the branch, let nobody use pipeline variables, and keep deploy keys read-only",
  ),
};

const WHERE_IDS_ARE = { github: "at https://api.github.com/users/NAME", gitlab: "on their profile" };

/** `secrets` are the names of those that the wiki needs. */
export function checkWorkflow(
  { host, file, text, isRead, runsAccept }: Workflow,
  rules: Rules,
  secrets: readonly string[],
): Finding[] {
  const unnamed = host === "github" ? secrets.filter((name) => !text.includes(`secrets.${name}`)) : [];
  const findings = [
    !isRead && problem(`${GITLAB_FILE} does not include ${file}`, `add \`include: [{local: ${file}}]\` to it`),
    !runsAccept &&
      warning(
        `${file} stops deploying when its runs expire, and an old run of it can bring old rules back`,
        `delete it, and run \`gatefold init --${host}\` again`,
      ),
    ...unnamed.map((name) =>
      warning(
        `${file} does not pass on ${name}`,
        `add \`${name}: \${{ secrets.${name} }}\` to its last step, unless the worker has it`,
      ),
    ),
    ...rules.directory.users
      .filter(({ logins }) => /\D/.test(logins.get(host) ?? ""))
      .map(({ name }) =>
        problem(
          `the login of ${name} at ${host} is not a number, so the guard will not know them`,
          `write their id and not their name in _users.yml; it is ${WHERE_IDS_ARE[host]}`,
        ),
      ),
    !hasAdminAt(host, rules) &&
      problem(
        `no site admin has an id at ${host}, so nobody can start the first deploy`,
        `name \`admins\` in gatefold.yml, and give one \`logins: {${host}: ID}\` in _users.yml`,
      ),
  ].filter((finding) => finding !== false);
  return [...(findings.length > 0 ? findings : [ok(`${file} deploys each push`)]), UNSEEN[host]];
}

function hasAdminAt(host: CiHost, { directory, admins }: Rules): boolean {
  return directory.users.some(
    ({ name, logins }) => logins.has(host) && admits(ruleSet(admins), directory.principalsOf({ by: "name", name })),
  );
}

/** A GitLab of one's own may run the hook, and then needs no CI file. */
export function checkWithoutWorkflow(folder: string, { directory }: Rules): Finding[] {
  const remotes = tryGitLine({ folder }, ["remote", "-v"]) ?? "";
  if (!/gitlab/i.test(remotes) && !directory.users.some(({ logins }) => logins.has("gitlab"))) return [];
  return [
    warning(
      "GitLab's deploy keys cannot be seen from here, and a push with one counts as that of whoever added it",
      "if the wiki is kept at GitLab, keep them read-only",
    ),
  ];
}
