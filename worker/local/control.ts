import type { ControlCommand } from "../../src/format/control-protocol.js";
import type { Manifest } from "../../src/format/manifest.js";
import { exportTrail } from "../audit/export.js";
import { announceBuild } from "../audit/record.js";
import { keyedHash } from "../auth/keys.js";
import { clearStatusCache } from "../auth/session-status.js";
import type { Env } from "../env.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { signOutUser } from "../routes/admin.js";
import { currentSite, switchToBuild } from "../unfiltered/current-site.js";
import { setProblems } from "./dev.js";
import { setBehind, takePush } from "./follow.js";

interface ControlEnv extends Env {
  readonly CONTROL_TOKEN: string;
}

/** A command that returns no `Response` is answered with 204. */
type Command = (request: Request, env: Env, query: URLSearchParams) => Promise<unknown>;

const COMMANDS: Readonly<Record<ControlCommand, Command>> = {
  problems: async (request) => setProblems(await request.text()),
  behind: async (request) => setBehind(await request.text()),
  pushed: async () => Response.json(takePush()),
  started: (_request, env) => announceBuild(env, currentSite()),
  async manifest(request, env) {
    const site = switchToBuild(await request.json<Manifest>());
    // A build that takes access away must go live even if the disk is too full to record it.
    await announceBuild(env, site).catch((error: unknown) => console.error(`the audit trail missed a build: ${error}`));
    clearStatusCache();
  },
  async audit(_request, env, query) {
    const { body, ...init } = await exportTrail(env, query);
    return new Response(body, init);
  },
  "signout-user": async (request, env) => new Response(null, { status: (await signOutUser(env, request)) ? 204 : 400 }),
  dump: async (_request, env, query) => new Response(await accountsOf(env).dump(Number(query.get("after")))),
  load: async (request, env) => accountsOf(env).load(await request.json()),
};

/** Takes commands from Node on a loopback port of its own. The token is in the state folder. */
export const control = {
  async fetch(request, env) {
    // Comparing keyed hashes gives nothing away through timing.
    const given = await keyedHash(env, request.headers.get("Authorization") ?? "");
    if (given !== (await keyedHash(env, `Bearer ${env.CONTROL_TOKEN}`))) return new Response(null, { status: 403 });
    const { pathname, searchParams } = new URL(request.url);
    const [, command] = Object.entries(COMMANDS).find(([name]) => pathname === `/${name}`) ?? [];
    if (!command) return new Response(null, { status: 404 });
    try {
      const result = await command(request, env, searchParams);
      return result instanceof Response ? result : new Response(null, { status: 204 });
    } catch (error) {
      return new Response(error instanceof Error ? error.message : String(error), { status: 500 });
    }
  },
} satisfies ExportedHandler<ControlEnv>;
