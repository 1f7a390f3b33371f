import { foldName } from "../../src/acl/names.js";
import type { UserEntry } from "../../src/build/manifest.js";
import type { Arrival } from "../visit.js";
import { accountsOf } from "./accounts.js";
import { tagOf } from "./keys.js";

export type Outcome =
  | { readonly kind: "right"; readonly user: UserEntry }
  | { readonly kind: "wrong" }
  | { readonly kind: "throttled"; readonly seconds: number };

export async function checkPassword(
  { env, site, client }: Arrival,
  username: string,
  password: string,
  device: string | null,
): Promise<Outcome> {
  const user = site.user(username);
  // People type passwords into the name field, so the name is never stored as it is.
  const name = await tagOf(env, foldName(username));
  // An unknown name is checked against a real hash, always the same one, and so costs what some real user's does.
  const hash = user?.hash ?? site.hashes[(name.charCodeAt(0) * 127 + name.charCodeAt(1)) % site.hashes.length];
  if (hash === undefined) return { kind: "wrong" };
  const answer = await accountsOf(env).checkPassword({
    name,
    address: networkOf(client.address),
    device,
    password: password.normalize("NFC"),
    hash,
    decoy: !user?.hash,
    credential: await tagOf(env, username, password, hash, user?.stamp ?? ""),
  });
  if (typeof answer === "number") return { kind: "throttled", seconds: answer };
  return answer && user?.hash ? { kind: "right", user } : { kind: "wrong" };
}

/** One subscriber holds a whole IPv6 /64, so it counts as one address. */
export function networkOf(address: string): string {
  if (!address.includes(":") || address.includes(".")) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(":");
}
