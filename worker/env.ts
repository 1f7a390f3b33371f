import type { Accounts } from "./objects/accounts.js";

export interface Env {
  readonly ACCOUNTS: DurableObjectNamespace<Accounts>;
  readonly GATEFOLD_SECRET?: string;
  /** The editor on Cloudflare, and its token for the git host. */
  readonly EDITOR?: DurableObjectNamespace;
  readonly GATEFOLD_EDITING_SECRET?: string;
  /** The editor under `serve` and `dev`, and what proves to it that the worker is asking. */
  readonly LOCAL_EDITOR?: Fetcher;
  readonly EDITOR_TOKEN?: string;
  /** The mail server's password, on Cloudflare. */
  readonly GATEFOLD_MAIL_SECRET?: string;
  /** What sends mail under `serve`, and what proves to it that the worker is asking. */
  readonly LOCAL_MAIL?: Fetcher;
  readonly MAIL_TOKEN?: string;
}

/** The assets hold every page and file, so they are left out of the `Env` that the account and editor routes are given. */
export interface EnvWithAssets extends Env {
  readonly ASSETS: Fetcher;
}
