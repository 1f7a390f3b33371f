// Share links, tokens and invitations: random secrets, of which the manifest holds only hashes.
import { MEBIBYTE } from "../../src/base/bytes.js";
import { isOpenAt } from "../../src/base/time-window.js";
import type { LinkEntry, ShareEntry, Ticket, TokenEntry } from "../../src/format/auth-manifest.js";
import type { UserEntry } from "../../src/format/manifest.js";
import type { RequestContext, RouteContext } from "../context.js";
import { Lru } from "../lru.js";
import type { RegisteredTicket } from "../objects/ticket-register.js";
import type { Site } from "../site.js";
import { Cookie } from "./cookie.js";
import { sha256 } from "./keys.js";
import { perSite } from "./per-site.js";

const MAX_LINKS = 20;
const MAX_SECRET_LENGTH = 100;
/** The longest that browsers keep a cookie. It is the same for every link, so that it tells of no date. */
const COOKIE_SECONDS = 400 * 24 * 60 * 60;

/** The secrets of the links that this browser has opened, with dots between them. */
export const linksCookie = new Cookie("shares");

class Tickets<Entry extends Ticket> {
  readonly #byHash: ReadonlyMap<string, Entry>;
  readonly #bySecret = new Lru<Entry>(1000);

  constructor(entries: readonly Entry[]) {
    this.#byHash = new Map(entries.map((entry) => [entry.hash, entry]));
  }

  /** Also finds a ticket that has expired. */
  async find(secret: string): Promise<Entry | undefined> {
    if (this.#byHash.size === 0 || secret.length > MAX_SECRET_LENGTH) return undefined;
    const entry = this.#bySecret.get(secret) ?? this.#byHash.get(await sha256(secret));
    return entry && this.#bySecret.set(secret, entry);
  }
}

export const linksOf = perSite(({ manifest }) => new Tickets<LinkEntry>(manifest.auth.links));
export const tokensOf = perSite(({ manifest }) => new Tickets<TokenEntry>(manifest.auth.tokens));
export const invitesOf = perSite(
  ({ users }) =>
    new Tickets<Ticket & { user: UserEntry }>(users.flatMap((user) => (user.invite ? { ...user.invite, user } : []))),
);

export function isCurrent({ expires }: Ticket): boolean {
  return expires > Date.now();
}

/** A used invitation stays in its user's entry for good, so only those that still work are sent. */
export function ticketsToRegister({ manifest: { auth }, users }: Site): RegisteredTicket[] {
  return [
    ...auth.links.map(({ hash, expires, id, by }) => ({ hash, expires, facts: { shares: [id], by } })),
    ...auth.tokens.map(({ hash, expires, id, user }) => ({ hash, expires, facts: { token: id, user } })),
    ...users.flatMap(({ name, invite }) => (invite && isCurrent(invite) ? { ...invite, facts: { user: name } } : [])),
  ];
}

export function isInForce({ windows }: ShareEntry, { time }: Site): boolean {
  return windows.some((window) => isOpenAt(window, time));
}

type HeldLink = { readonly secret: string; readonly link: LinkEntry };

const heldByCookie = perSite(() => new Lru<readonly HeldLink[]>(MEBIBYTE));

/** The links in a cookie that are still in force. */
export async function heldLinks(site: Site, cookie: string): Promise<HeldLink[]> {
  const held =
    heldByCookie(site).get(cookie) ?? heldByCookie(site).set(cookie, await lookUp(site, cookie), cookie.length + 200);
  return held.filter(({ link }) => isInForce(link, site));
}

async function lookUp(site: Site, cookie: string): Promise<HeldLink[]> {
  const held: HeldLink[] = [];
  for (const secret of new Set(cookie.split(".", MAX_LINKS))) {
    const link = await linksOf(site).find(secret);
    // A slice of the header would keep all of the header in memory.
    if (link) held.push({ secret: structuredClone(secret), link });
  }
  return held;
}

/** Whether someone who is not signed in has opened a link that no longer works. It cannot tell why, or what that opened. */
export function holdsEndedLink(context: RouteContext): boolean {
  const { user, shares } = context.viewer;
  const cookie = linksCookie.read(context);
  if (user || !cookie) return false;
  return new Set(cookie.split(".", MAX_LINKS)).size > shares.length;
}

/** The cookie to set, if there is one that opens nothing any more. */
export async function dropEndedLinks(context: RequestContext): Promise<string[]> {
  const cookie = linksCookie.read(context);
  return cookie && (await heldLinks(context.site, cookie)).length === 0 ? [linksCookie.clear(context)] : [];
}

/** The cookie to set, with one more link in it. */
export async function holdLink(context: RequestContext, added: HeldLink): Promise<string> {
  const others = (await heldLinks(context.site, linksCookie.read(context) ?? "")).filter(
    ({ link }) => link !== added.link,
  );
  const held = [added, ...others].slice(0, MAX_LINKS);
  return linksCookie.set(context, held.map(({ secret }) => secret).join("."), COOKIE_SECONDS);
}
