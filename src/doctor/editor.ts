// Whether the editor's token can commit to the published branch, found without trying.

import { urlOf } from "../base/url.js";
import { apiRootOf, EDITING_SECRET_NAME, type HostedRepository } from "../format/editing-manifest.js";
import type { User } from "../model/people.js";
import { ApiFailure, JsonApi } from "../system/json-api.js";
import { type Finding, ok, problem, warning } from "./finding.js";

type Repository = {
  readonly private: boolean;
  readonly permissions?: { readonly admin: boolean; readonly push: boolean };
};
type Checks = { readonly enforcement_level?: string; readonly contexts?: readonly string[] };
type Branch = {
  readonly protection?: { readonly enabled?: boolean; readonly required_status_checks?: Checks };
  /** Gitea's. */
  readonly user_can_push?: boolean;
};
type Rule = {
  readonly type: string;
  readonly ruleset_id: number;
  readonly parameters?: { readonly required_status_checks?: readonly { readonly context: string }[] };
};

/** The rules that refuse a plain commit which is made through the API. */
const BLOCKING_RULES =
  /^(required_(status_checks|deployments|signatures)|pull_request|update|merge_queue|workflows|code_scanning)$/;
const BYPASS = "put the editor's account on the bypass list of the branch's ruleset, as \"Always allow\"";
const TOKEN_FIX =
  `check \`repo\` and \`branch\` under \`editing\`, and put in ${EDITING_SECRET_NAME} a current token that may read and write its contents. ` +
  "On GitHub, a fine-grained token does not work for an outside collaborator";

export async function checkEditor(remote: HostedRepository, token: string, users: readonly User[]): Promise<Finding[]> {
  const apiAt = (root: string) => new JsonApi(root, { Authorization: `Bearer ${token}` }, TOKEN_FIX);
  const api = apiAt(remote.api);
  const repository = await api.get<Repository>("");
  if (!repository.permissions?.push)
    return [problem("the token's account may not push to the repository", "give it write access there")];
  const branch = await api.get<Branch>(`/branches${urlOf("", remote.branch)}`);
  const mayPush = ok(`the token's account may push to ${remote.branch}`);
  if (remote.host === "gitea") {
    const fix = "put it on the list of those who may push, in the branch's protection";
    return [branch.user_can_push ? mayPush : problem(`${remote.branch} is protected against the token's account`, fix)];
  }
  const rules = await rulesOf(api, remote.branch);
  const obstacles = [...checkClassicRule(branch, repository), ...(await checkRulesets(api, rules))];
  const account = await apiAt(apiRootOf(remote)).get<{ id: number }>("/user");
  return [
    ...(obstacles.length > 0 ? obstacles : [mayPush]),
    checkAccount(String(account.id), users),
    checkGuardIsRequired(branch, rules),
    ...(repository.private ? [] : [PUBLIC_REPOSITORY]),
  ];
}

const PUBLIC_REPOSITORY = warning(
  "the repository is public, so anyone can read every page in it, and GitHub blocks the guard's workflow by default",
  "make it private; or allow pull_request_target in an Actions policy, under Settings",
);

/** A plan that has no rulesets answers 403, and an old Enterprise Server 404. */
async function rulesOf(api: JsonApi, branch: string): Promise<Rule[]> {
  const rules: Rule[] = [];
  try {
    for await (const rule of api.list<Rule>(`/rules/branches${urlOf("", branch)}`, {})) rules.push(rule);
  } catch (error) {
    if (!(error instanceof ApiFailure && [403, 404].includes(error.status))) throw error;
  }
  return rules;
}

/** Only an admin's token is shown more of such a rule than its checks. */
function checkClassicRule({ protection }: Branch, { permissions }: Repository): Finding[] {
  if (!protection?.enabled) return [];
  const level = protection.required_status_checks?.enforcement_level ?? "off";
  const fix = `replace that rule with a ruleset, and ${BYPASS}`;
  if (level === "everyone" || (level === "non_admins" && !permissions?.admin))
    return [problem("the branch's protection rule requires a check, which refuses every save in the browser", fix)];
  return level === "off"
    ? [warning("the branch has a protection rule, which may refuse saves", `if it does, ${fix}`)]
    : [];
}

async function checkRulesets(api: JsonApi, rules: readonly Rule[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const id of new Set(rules.filter(({ type }) => BLOCKING_RULES.test(type)).map((rule) => rule.ruleset_id))) {
    const ruleset = await api.get<{ name: string; current_user_can_bypass?: string }>(`/rulesets/${id}`);
    if (!["always", "exempt"].includes(ruleset.current_user_can_bypass ?? "never"))
      findings.push(problem(`the ruleset "${ruleset.name}" refuses every save in the browser`, BYPASS));
  }
  return findings;
}

function checkAccount(id: string, users: readonly User[]): Finding {
  const user = users.find(({ logins, disabled }) => !disabled && logins.get("github") === id);
  if (user) return ok(`its account is the user ${user.name}, whom the variable GATEFOLD_EDITOR must name`);
  return problem(
    "its account is not in _users.yml, so the first save in the browser will block all deploys",
    `add \`editor: {logins: {github: ${id}}}\` there, and set the repository's variable GATEFOLD_EDITOR to \`editor\``,
  );
}

function checkGuardIsRequired({ protection }: Branch, rules: readonly Rule[]): Finding {
  const inRulesets = rules
    .flatMap(({ parameters }) => parameters?.required_status_checks ?? [])
    .map(({ context }) => context);
  if ([...inRulesets, ...(protection?.required_status_checks?.contexts ?? [])].includes("guard"))
    return ok("`guard` is a required check");
  return warning(
    "`guard` is not a required check, so a refused change can be merged, and then blocks deploys",
    "require it in a ruleset for the branch, if your plan has them",
  );
}
