import type { HostedRepository as Hosted } from "../../format/editing-manifest.js";
import type { RemoteBranch } from "../../model/mount.js";

const ADDRESS = /^(?:\w+:\/\/)?(?:[\w.-]+@)?([^/:]+)[:/](?:.*\/)?(\w[\w.-]*\/\w[\w.-]*?)(?:\.git)?\/?$/;

/** A mount in the API of the wiki's own git host. Undefined if it is on another host, which must never get the token. */
export function hostedBeside(own: Hosted, { repo, branch }: RemoteBranch): Hosted | undefined {
  const [, host, path] = ADDRESS.exec(repo) ?? [];
  const ownHost = new URL(own.api).hostname.replace(/^api\.(github\.com)$/, "$1");
  if (host?.toLowerCase() !== ownHost) return undefined;
  return { host: own.host, api: own.api.replace(/[^/]+\/[^/]+$/, path ?? ""), branch: branch ?? "main", prefix: "" };
}
