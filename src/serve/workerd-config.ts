import { isSecretName } from "./secrets.js";

/** workerd refuses a date later than its own, so this moves only with the older one that wrangler pins. */
export const COMPATIBILITY_DATE = "2026-04-26";

export type WorkerOptions = { readonly trustProxy: boolean; readonly dev: boolean };

/**
 * Paths and addresses are given on workerd's command line, and secrets in its environment, so that no user's text
 * is ever part of this file. `uniqueKey` names the stored state and must never change.
 */
export function workerdConfig({ trustProxy, dev }: WorkerOptions, secretNames: readonly string[]): string {
  const secrets = secretNames.filter(isSecretName).map((name) => `(name = "${name}", fromEnvironment = "${name}"),`);
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "gate", worker = (
      compatibilityDate = "${COMPATIBILITY_DATE}",
      modules = [
        (name = "worker.js", esModule = embed "worker.js"),
        (name = "manifest.json", json = embed "manifest.json"),
      ],
      bindings = [
        (name = "ASSETS", service = "assets"),
        (name = "ACCOUNTS", durableObjectNamespace = "Accounts"),
        ${secrets.join(" ")}
        (name = "LOCAL_EDITOR", service = "editor"),
        (name = "EDITOR_TOKEN", fromEnvironment = "EDITOR_TOKEN"),
        (name = "LOCAL_MAIL", service = "mail"),
        (name = "MAIL_TOKEN", fromEnvironment = "MAIL_TOKEN"),
        (name = "CONTROL_TOKEN", fromEnvironment = "CONTROL_TOKEN"),
        (name = "OPTIONS", json = ${JSON.stringify(JSON.stringify({ trustProxy, dev }))}),
      ],
      durableObjectNamespaces = [(className = "Accounts", uniqueKey = "gatefold-accounts", enableSql = true)],
      globalOutbound = "outbound",
      durableObjectStorage = (localDisk = "objects"),
    )),
    (name = "assets", disk = (writable = false)),
    (name = "outbound", external = (http = (style = proxy))),
    (name = "editor", external = (http = ())),
    (name = "mail", external = (http = ())),
    (name = "objects", disk = (writable = true)),
  ],
  sockets = [
    (name = "http", http = (), service = "gate"),
    (name = "control", address = "127.0.0.1:0", http = (), service = (name = "gate", entrypoint = "control")),
  ],
);
`;
}
