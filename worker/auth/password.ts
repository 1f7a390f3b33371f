import { foldName } from "../../src/base/names.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import { record, recordOnce } from "../audit/record.js";
import type { RequestContext } from "../context.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { ExtraHeaders } from "../respond.js";
import type { Site } from "../site.js";
import { keyedHash } from "./keys.js";
import { networkOf } from "./network.js";
import { peopleOf } from "./people.js";

/** The decoy for a wiki in which nobody has a hash. It has the bcrypt cost of the passwords that people set. */
const FALLBACK_DECOY = `$2b$10$${".".repeat(53)}`;

type SignInRefusal = { readonly kind: "wrong" | "busy" } | { readonly kind: "throttled"; readonly seconds: number };
export type SignInOutcome = { readonly kind: "right"; readonly user: UserEntry } | SignInRefusal;

type PasswordAttempt = {
  readonly way: "password" | "basic";
  readonly username: string;
  readonly password: string;
  /** The browser's id, if it has signed in under this name before. */
  readonly device: string | null;
};

export async function checkPassword(
  context: RequestContext,
  { way, username, password, device }: PasswordAttempt,
): Promise<SignInOutcome> {
  const { env, site, client } = context;
  const user = site.user(username);
  // People type passwords into the name field, so the name is never stored as it is.
  const name = await keyedHash(env, foldName(username));
  // An unknown name is checked against some real user's hash, always the same one, so that it takes as long.
  const decoy = site.hashes[(name.charCodeAt(0) * 127 + name.charCodeAt(1)) % site.hashes.length] ?? FALLBACK_DECOY;
  const check = {
    name,
    address: networkOf(client.address),
    device,
    password: password.normalize("NFC"),
    hash: user?.hash ?? decoy,
    decoy: !user?.hash,
    stamp: user?.stamp ?? "",
    credential: await keyedHash(env, username, password, user?.stamp ?? ""),
  };
  const result = await accountsOf(env).checkPassword(check, user ? subjectsOf(user) : []);
  if (result === true && user) return { kind: "right", user };

  const disabled = peopleOf(site).disabledUser(username);
  const failure = { event: "sign-in-failed", user: (user ?? disabled)?.name, way } as const;
  if (typeof result === "boolean") {
    record(context, null, { ...failure, reason: user ? "wrong-password" : disabled ? "disabled" : "unknown-user" });
    return { kind: "wrong" };
  }
  recordOnce(context, null, { ...failure, reason: result === "busy" ? "busy" : "throttled" });
  return result === "busy" ? { kind: "busy" } : { kind: "throttled", seconds: result };
}

/** What to tell someone whose password was not accepted. `challenge` goes with a 401. */
export function describeRefusal(
  site: Site,
  refused: SignInRefusal,
  challenge: ExtraHeaders,
): [status: number, message: string, extra: ExtraHeaders] {
  if (refused.kind === "throttled") {
    const minutes = String(Math.ceil(refused.seconds / 60));
    return [429, site.say("throttled", { minutes }), { "Retry-After": String(refused.seconds) }];
  }
  return refused.kind === "busy"
    ? [503, site.say("busy"), { "Retry-After": "10" }]
    : [401, site.say("wrong_password"), challenge];
}
