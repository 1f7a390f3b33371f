import type { Accounts } from "./auth/accounts.js";

export interface Env {
  readonly ASSETS: Fetcher;
  readonly ACCOUNTS: DurableObjectNamespace<Accounts>;
  readonly GATEFOLD_SECRET?: string;
}
