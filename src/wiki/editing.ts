import { MEBIBYTE } from "../base/bytes.js";
import { quote, type Report } from "../base/diagnostic.js";
import { normalisePath } from "../base/paths.js";
import type { EditingSettings, HostedRepository } from "../format/editing-manifest.js";
import { choiceOf, flagOf, recordOf, textOf } from "../model/fields.js";
import type { Field } from "../model/yaml.js";

const KEYS = ["repo", "host", "branch", "folder", "upload_limit"] as const;
type Fields = Partial<Record<(typeof KEYS)[number], Field>>;

const DEFAULT_UPLOAD_MIB = 10;
const MAX_UPLOAD_MIB = 100;
/** With `repo`, an upload passes through a Durable Object, which holds several copies of it in 128 MB. */
const MAX_HOSTED_UPLOAD_MIB = 5;

/** Null if editing in the browser is off. */
export function readEditing(field: Field | undefined, report: Report): EditingSettings | null {
  if (field?.value.kind !== "map" && !flagOf(field, report)) return null;
  const fields: Fields = field?.value.kind === "map" ? recordOf(field, KEYS, "setting", report) : {};
  for (const key of fields.repo ? [] : (["host", "branch", "folder"] as const)) {
    const unused = fields[key];
    if (unused) {
      report.error(unused.at, "unknown-setting", `${quote(unused.key)} means nothing without "repo"`, "add `repo`");
    }
  }
  return { uploadBytes: readUploadLimit(fields, report) * MEBIBYTE, remote: readRemote(fields, report) };
}

function readUploadLimit({ upload_limit: field, repo }: Fields, report: Report): number {
  const text = textOf(field, report);
  const max = repo ? MAX_HOSTED_UPLOAD_MIB : MAX_UPLOAD_MIB;
  if (!field || text === undefined) return Math.min(DEFAULT_UPLOAD_MIB, max);
  const size = Number(/^(\d+) ?(MiB|MB)$/i.exec(text.trim())?.[1]);
  if (size >= 1 && size <= max) return size;
  const fix = `write a size from 1 MiB to ${max} MiB`;
  report.error(field.at, "unknown-value", `${quote(field.key)} cannot be ${quote(text)}`, fix);
  return DEFAULT_UPLOAD_MIB;
}

function readRemote(fields: Fields, report: Report): HostedRepository | null {
  const text = textOf(fields.repo, report);
  if (!fields.repo || text === undefined) return null;
  const refuse = (field: Field, cause: string, fix: string): null => {
    report.error(field.at, "bad-editing", cause, fix);
    return null;
  };
  const url = URL.canParse(text) ? new URL(text) : null;
  const [, root, repository] = /^(.*)\/([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url?.pathname ?? "") ?? [];
  const isLoopback = ["localhost", "127.0.0.1", "[::1]"].includes(url?.hostname ?? "");
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback);
  if (!url || !isSafe || !repository || url.href !== url.origin + url.pathname) {
    // Not quoted, since people paste addresses that hold a token.
    const fix = "write it like `repo: https://github.com/acme/wiki`, with no password or token";
    return refuse(fields.repo, '"repo" is not the https address of a repository', fix);
  }
  const isGithubCom = url.hostname === "github.com";
  if (isGithubCom && repository.endsWith(".wiki")) {
    return refuse(fields.repo, "GitHub has no API for a project's wiki", "push it to an ordinary repository");
  }
  if (!fields.host && !isGithubCom) {
    const fix =
      "add `host: gitea` or `host: github`; for GitLab, write `editing: true`, which works only under `serve`";
    return refuse(fields.repo, `it is not known what runs at ${url.host}`, fix);
  }
  const host = choiceOf(fields.host, ["github", "gitea"], report) ?? "github";
  const folder = normalisePath(textOf(fields.folder, report) ?? "");
  if (fields.folder && folder === null) {
    return refuse(fields.folder, '"folder" leaves the repository', "write it like `folder: content`");
  }
  const api = isGithubCom ? "https://api.github.com" : `${url.origin}${root}/api/${host === "gitea" ? "v1" : "v3"}`;
  const branch = textOf(fields.branch, report)?.trim() || "main";
  return { host, api: `${api}/repos/${repository}`, branch, prefix: folder ? `${folder}/` : "" };
}
