import { uint8ArrayToHex } from "uint8array-extras";
import { foldName } from "../../src/base/names.js";
import { sha256 } from "../auth/keys.js";
import { resetMail } from "../mail/reset-mail.js";
import type { Site } from "../site.js";
import type { Outbox } from "./outbox.js";
import type { PasswordStore } from "./password-store.js";
import { RESET_MS, type ResetStore } from "./reset-store.js";

const SECRET_BYTES = 20;

type Stores = { readonly resets: ResetStore; readonly passwords: PasswordStore; readonly outbox: Outbox };

/** Mails a link to the account that has this name or address, if there is one and it has a password. True if it did. */
export async function mailReset(site: Site, typed: string, { resets, passwords, outbox }: Stores): Promise<boolean> {
  const secret = uint8ArrayToHex(crypto.getRandomValues(new Uint8Array(SECRET_BYTES)));
  // Before the limit is checked, so that nothing is awaited between that and the row which counts against it.
  const hash = await sha256(secret);
  const [user, now] = [site.user(site.nameFor(typed)), Date.now()];
  const address = user?.emails.find((email) => email === foldName(typed)) ?? user?.emails[0];
  if (!site.sender || !user || !address) return false;
  // A password would outlive a provider's account, and would bring an invitation back that has expired.
  const hasPassword = user.hash !== null || passwords.storedHash(user.stamp) !== undefined;
  if (!hasPassword || !resets.hasRoomFor(user.stamp, now) || !outbox.hasRoomFor("password")) return false;
  resets.add(hash, { user: user.name, stamp: user.stamp, address }, now);
  await outbox.add("password", [resetMail(site.sender, user, { address, secret, expires: now + RESET_MS })]);
  return true;
}
