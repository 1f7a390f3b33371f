import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CommandError, Report, WikiError } from "../base/diagnostic.js";
import { count } from "../base/plain-text.js";
import { checkFit } from "../deploy/fit.js";
import { whyCloudflareCannotReach } from "../deploy/mail-reach.js";
import { probesOf } from "../deploy/probes.js";
import { workerScript } from "../deploy/project.js";
import { targetOf } from "../deploy/target.js";
import { OLD_KEY_NAME, SIGNING_KEY_NAME } from "../format/auth-manifest.js";
import { EDITING_SECRET_NAME } from "../format/editing-manifest.js";
import { MAIL_SECRET_NAME, type MailSettings } from "../format/mail.js";
import { type Manifest, takesPasswords } from "../format/manifest.js";
import { workflowsAround } from "../hooks/deploy-workflow.js";
import type { Source } from "../model/source.js";
import { doubtfulGlobsIn } from "../publish/broken-mounts.js";
import { type BuildResult, build } from "../publish/build.js";
import { isSecretName, workerSecrets } from "../serve/secrets.js";
import { folderSource } from "../system/folder-source.js";
import { Mounting } from "../system/mounting.js";
import { problemWithMailServer } from "../system/smtp.js";
import { readOutline } from "../wiki/wiki.js";
import { checkEditor } from "./editor.js";
import { type Finding, findingsOf, ok, problem, warning } from "./finding.js";
import { checkGit, checkVersions } from "./machine.js";
import { checkProvider } from "./providers.js";
import { checkSite } from "./site.js";
import { checkWithoutWorkflow, checkWorkflow } from "./workflows.js";

export type Topic = { readonly topic: string; readonly findings: readonly Finding[] };

/** Of a build's warnings, those that are about where it runs and not about its pages. */
const SET_UP_WARNINGS = ["broken-mount", "stand-in", "too-large-to-edit", "settings-above"];

const NO_REPOSITORY = warning(
  "`editing` names no `repo`, so on Cloudflare there is no editor and no /-/people",
  "write it like `editing: {repo: https://github.com/acme/wiki}`; a wiki at GitLab can be edited only under `serve`",
);

/** Checks a set-up, a topic at a time. It builds in a folder of its own, which it removes. */
export async function* examine(input: string, url: URL | undefined): AsyncIterable<Topic> {
  const scratch = mkdtempSync(join(tmpdir(), "gatefold-doctor-"));
  try {
    for await (const { topic, findings } of topics(input, url, scratch))
      if (findings.length > 0) yield { topic, findings: findings.map(withoutSecrets) };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function* topics(input: string, url: URL | undefined, scratch: string): AsyncIterable<Topic> {
  const source = folderSource(input);
  yield { topic: "versions", findings: checkVersions() };
  yield { topic: "git", findings: checkGit(input) };
  const output = join(scratch, "site");
  const built = await build({ input, output, state: join(scratch, "state"), mounts: { need: "tip" } }).catch(
    failedBuild,
  );
  yield { topic: "build", findings: "manifest" in built ? describeBuild(built) : [built] };
  if (!("manifest" in built)) return;
  if (built.manifest.mounts) yield { topic: "mounts", findings: checkGlobs(source) };

  const { manifest } = built;
  const { rules } = readOutline(source, new Report());
  const [workflows, remote] = [workflowsAround(input), manifest.editing?.remote];
  const hasWorkflow = workflows.length > 0;
  const isForCloudflare = hasWorkflow || Boolean(remote);
  const origin = manifest.site.origin ?? url?.origin;
  const secrets = workerSecrets(manifest);
  yield { topic: "people", findings: checkWayIn(manifest) };
  yield { topic: "secrets", findings: secrets.map((name) => checkIsSet(name, secrets)) };
  for (const provider of manifest.auth.providers) {
    const findings = await findingsOf(() => checkProvider(provider, origin && origin + manifest.site.basePath));
    yield { topic: `provider ${provider.id}`, findings };
  }
  if (manifest.mail) yield { topic: "mail", findings: await checkMail(manifest.mail, isForCloudflare) };
  const token = process.env[EDITING_SECRET_NAME];
  if (remote && token)
    yield { topic: "editor", findings: await findingsOf(() => checkEditor(remote, token, rules.directory.users)) };
  if (hasWorkflow && manifest.editing && !remote) yield { topic: "editor", findings: [NO_REPOSITORY] };
  yield {
    topic: "workflow",
    findings: hasWorkflow
      ? workflows.flatMap((each) => checkWorkflow(each, rules, secrets))
      : checkWithoutWorkflow(input, rules),
  };
  const ifThere = (text: string, fix: string): Finding =>
    warning(text, `nothing, under \`gatefold serve\`; else ${fix}`);
  yield {
    topic: "Cloudflare",
    findings: await findingsOf(() => checkPlan(output, manifest), isForCloudflare ? problem : ifThere),
  };
  if (url) yield { topic: url.origin, findings: await checkSite(url, manifest) };
}

function failedBuild(error: unknown): Finding {
  if (error instanceof CommandError) return problem(error.reason, error.fix);
  if (!(error instanceof WikiError)) throw error;
  const errors = error.diagnostics.filter(({ severity }) => severity === "error");
  return problem(
    `the wiki has ${count(errors.length, "error")}, so nothing more was checked`,
    "mend what `gatefold check` reports",
  );
}

function describeBuild({ pages, warnings }: BuildResult): Finding[] {
  const ofSetUp = warnings.filter(({ code }) => SET_UP_WARNINGS.includes(code));
  return [
    ok(`it builds, with ${count(pages, "page")}`),
    ...ofSetUp.map(({ file, cause, fix }) => warning(`${file}: ${cause}`, fix)),
  ];
}

function checkGlobs(outer: Source): Finding[] {
  return doubtfulGlobsIn(new Mounting({ closed: true }).source(outer)).map(({ at }) =>
    warning(
      `${at.file}:${at.line}: this glob matches only in a mount, so a deploy that has neither the mount nor the last deploy to go by stops`,
      "start it with the mount's folder",
    ),
  );
}

function checkWayIn(manifest: Manifest): Finding[] {
  const isOpen = manifest.auth.providers.length > 0 || takesPasswords(manifest);
  if (isOpen || probesOf(manifest, Date.now()).restrictedTotal === 0) return [];
  const fix = "run `gatefold user invite NAME --group admins`, or add a sign-in provider";
  return [warning("some pages are restricted, and nobody can sign in", fix)];
}

function checkIsSet(name: string, needed: readonly string[]): Finding {
  const value = process.env[name];
  if (!value) {
    const fix = "set it; `serve` needs it each time, and `deploy` once";
    const unused = Object.keys(process.env).filter(
      (each) => isSecretName(each) && ![SIGNING_KEY_NAME, OLD_KEY_NAME, ...needed].includes(each),
    );
    const hint =
      unused.length > 0 ? `; ${unused.join(" and ")}, which the wiki does not use, may be a misspelling` : "";
    return warning(`${name} is not set here, so it was not tried${hint}`, fix);
  }
  return value === value.trim()
    ? ok(`${name} is set`)
    : problem(`${name} starts or ends with a space or a line break`, "set it again without that");
}

async function checkMail(mail: MailSettings, isForCloudflare: boolean): Promise<Finding[]> {
  const unreachable = isForCloudflare && whyCloudflareCannotReach(mail);
  if (unreachable) return [problem(`Cloudflare will send no mail, since ${unreachable}`, "change `smtp` under `mail`")];
  const secret = process.env[MAIL_SECRET_NAME];
  if (mail.user !== null && !secret) return [];
  const reason = await problemWithMailServer(mail, secret);
  const server = `${mail.host}:${mail.port}`;
  if (reason === null) return [ok(`${server} answers${mail.user === null ? "" : ", and takes the password"}`)];
  // A server may repeat what it was sent, which has the password in base64.
  const shown = reason.replace(/[A-Za-z\d+/]{12,}={0,2}/g, (word) =>
    secret && Buffer.from(word, "base64").includes(secret) ? "…" : word,
  );
  return [problem(`${server}: ${shown}`, `check \`smtp\` and \`user\` under \`mail\`, and ${MAIL_SECRET_NAME}`)];
}

function checkPlan(output: string, manifest: Manifest): Finding[] {
  targetOf(manifest, undefined);
  const plan = checkFit(manifest, Buffer.byteLength(workerScript(output, manifest)));
  return [
    plan.includes("needs Cloudflare's paid plan") ? warning(plan, "see that the account has Workers Paid") : ok(plan),
  ];
}

/** A finding may quote another server, which could repeat what it was sent. */
function withoutSecrets(finding: Finding): Finding {
  const secrets = Object.entries(process.env).flatMap(([name, value]) => (isSecretName(name) && value?.trim()) || []);
  return { ...finding, text: secrets.reduce((text, secret) => text.replaceAll(secret, "…"), finding.text) };
}
