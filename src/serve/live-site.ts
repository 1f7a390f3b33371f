import { CommandError } from "../base/diagnostic.js";
import type { SendCommand } from "./control.js";
import type { Log } from "./log.js";
import { requireState, withState } from "./open-state.js";

const TIMEOUT_MS = 60_000;
const GET_A_TOKEN = "make one with `gatefold share --token ADMIN`, deploy, and set GATEFOLD_TOKEN to it";

/** A wiki that is served from this machine's state folder, or else anywhere at `url`. */
type SiteLocation = { readonly state: string; readonly url?: URL };

/** Lets `work` send the commands that are for admins only. */
export async function withLiveSite<Result>(
  { state, url }: SiteLocation,
  work: (send: SendCommand) => Promise<Result>,
  log: Log,
): Promise<Result> {
  if (url) return work(remoteClient(url));
  requireState(state);
  return withState(state, work, log);
}

function remoteClient(url: URL): SendCommand {
  const token = process.env.GATEFOLD_TOKEN?.trim() ?? "";
  if (!/^gatefold_\w+$/.test(token))
    throw new CommandError("GATEFOLD_TOKEN does not hold an admin's token", GET_A_TOKEN);
  const base = url.origin + url.pathname.replace(/\/+$/, "");
  return async (command, body) => {
    const response = await fetch(`${base}/-/${command}`, {
      method: body === undefined ? "GET" : "POST",
      headers: { Authorization: `Bearer ${token}` },
      body,
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: Error) => {
      const reason = error.cause instanceof Error ? error.cause.message : error.message;
      throw new CommandError(`${base} cannot be reached: ${reason}`, "check --url");
    });
    const isOurs = response.status === 204 || response.headers.get("Content-Type")?.startsWith("text/plain");
    if (response.ok && isOurs) return response;
    await response.body?.cancel();
    if (response.status === 401) throw new CommandError(`${base} does not accept this token`, GET_A_TOKEN);
    const fix = "check that --url is the wiki's own address, and that the token's user is among its `admins`";
    throw new CommandError(`${base} answered ${response.status}`, fix);
  };
}
