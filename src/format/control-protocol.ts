/** What Node can ask of the worker under `serve` and `dev`. Each is a path on the worker's control port. */
export type ControlCommand =
  /** Records in the audit trail that the first build is live. */
  | "started"
  /** Switches to the manifest in the body. */
  | "manifest"
  /** Under `dev`: the last rebuild's errors, or "" to reload the browser. */
  | "problems"
  /** Under `--follow`: why the site is behind its remote, or "". */
  | "behind"
  /** Under `--follow`: answers whether a webhook has come since the last call. */
  | "pushed"
  /** These two are also routes under `/-/`, for an admin's token. */
  | "audit"
  | "signout-user"
  /** Read and write the Durable Object's tables, for a backup. */
  | "dump"
  | "load";
