import { userInfo } from "node:os";
import { admits, ruleSet } from "../acl/guard.js";
import { CommandError } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import type { WikiDirectory } from "../model/directory.js";
import type { User } from "../model/people.js";
import type { Rules } from "../model/rules.js";

/** Who the server says has pushed. `host` and `id` are looked up under `logins` in `_users.yml`. */
export type Pusher = { readonly name?: string; readonly host?: string; readonly id?: string };

type Host = {
  /** Where the hook goes, in the repository. Null for git's own place. */
  readonly hook: string | null;
  /** The environment variable that names the pusher. Null for the Unix account. */
  readonly variable: string | null;
  idIn?(env: NodeJS.ProcessEnv): string | undefined;
};

export const HOSTS = {
  ssh: { hook: null, variable: "GATEFOLD_USER" },
  unix: { hook: null, variable: null },
  gitolite: { hook: null, variable: "GL_USER" },
  gitea: { hook: "hooks/pre-receive.d/gatefold", variable: "GITEA_PUSHER_NAME", idIn: (env) => env.GITEA_PUSHER_ID },
  gitlab: {
    hook: "custom_hooks/pre-receive.d/gatefold",
    variable: "GL_USERNAME",
    idIn: (env) => /^user-(\d+)$/.exec(env.GL_ID ?? "")?.[1],
  },
} as const satisfies Record<string, Host>;

export type HostName = keyof typeof HOSTS;

/** Reads only what the one host sets: another host's variable could have been set by the client. */
export function pusherAt(host: HostName, env: NodeJS.ProcessEnv): Pusher {
  const { variable, idIn }: Host = HOSTS[host];
  const name = variable === null ? userInfo().username : env[variable];
  if (!name) {
    throw new CommandError(
      `the server did not say who is pushing: ${variable} is not set`,
      `check that the hook's \`--host ${host}\` is right`,
    );
  }
  const id = idIn ? idIn(env) : name;
  // Gitea reports a deploy key under the name of a person, who need not be the one that holds it.
  if (host === "gitea" && !/^0?$/.test(env.GITEA_DEPLOY_KEY_ID ?? ""))
    throw new CommandError("a deploy key is nobody, and may not push to this wiki", "push with an account of your own");
  // Over SSH, GitLab gives the id of the key and not of its owner, so only the name is known.
  return host === "gitlab" && /^key-\d+$/.test(env.GL_ID ?? "") ? { name } : { name, host, id };
}

/** A pusher's entry, even a disabled one. One with an id for the host is known by that alone, as names can change hands. */
export function entryOf(directory: WikiDirectory, { name, host, id }: Pusher): User | undefined {
  const provider = foldName(host ?? "");
  const byId = id ? directory.accountOf({ by: "login", provider, id }) : undefined;
  const byName = name ? directory.user(name) : undefined;
  return byId ?? (host !== undefined && byName?.logins.has(provider) ? undefined : byName);
}

/** Undefined for a pusher who is not listed, or cannot sign in at that time. */
export function userOf(directory: WikiDirectory, pusher: Pusher, time = Date.now()): User | undefined {
  const user = entryOf(directory, pusher);
  return user && directory.enabledUser(user.name, time);
}

export function isSiteAdmin({ directory, admins }: Rules, pusher: Pusher, time = Date.now()): boolean {
  const user = userOf(directory, pusher, time);
  if (!user) return false;
  return admits(ruleSet(admins), directory.principalsOf({ by: "name", name: user.name }, false, time));
}

/** From text like "github:583231". */
export function pusherWithLogin(login: string): Pusher | undefined {
  const [, host, id] = /^([^:\s]+):(\S+)$/.exec(login) ?? [];
  return host === undefined ? undefined : { host, id };
}

export function describePusher({ name, host, id }: Pusher): string {
  return name ?? `${host}:${id}`;
}
