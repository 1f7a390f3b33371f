import type { HostedRepository } from "../../format/editing-manifest.js";
import type { RemoteBranch } from "../../model/mount.js";

/** Captures the host and `owner/name` of a git remote, in URL or scp form. */
const REMOTE_URL = /^(?:\w+:\/\/)?(?:[\w.-]+@)?([^/:]+)[:/](?:.*\/)?(\w[\w.-]*\/\w[\w.-]*?)(?:\.git)?\/?$/;

/** A mount's repository in the API of the wiki's `own` git host. Undefined if it is on another host, which must never get the token. */
export function hostedMount(own: HostedRepository, { repo, branch }: RemoteBranch): HostedRepository | undefined {
  const [, host, path] = REMOTE_URL.exec(repo) ?? [];
  const ownHost = new URL(own.api).hostname.replace(/^api\.(github\.com)$/, "$1");
  if (!path || host?.toLowerCase() !== ownHost) return undefined;
  return { host: own.host, api: own.api.replace(/[^/]+\/[^/]+$/, path), branch: branch ?? "main", prefix: "" };
}
