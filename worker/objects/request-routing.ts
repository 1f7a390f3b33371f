import { DAY_MS } from "../../src/base/time.js";
import { END } from "../../src/base/time-window.js";
import type { Asker, RequestTarget, WaitingRequest } from "../../src/format/access-requests.js";
import type { Sender } from "../../src/format/mail-text.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { SITE_ACTIONS } from "../../src/format/site-actions.js";
import { peopleOf } from "../auth/people.js";
import { perSite } from "../auth/per-site.js";
import { listedPerson, type SignedInUser } from "../auth/signed-in-user.js";
import type { Env } from "../env.js";
import { askedMail, grantedMail } from "../mail/request-mail.js";
import { administeredTarget, grantedTarget, type Sight } from "../requests/targets.js";
import type { Site } from "../site.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import { Viewer } from "../viewer.js";
import { endOfReading } from "../visible/endings.js";
import { VisibleWiki } from "../visible/wiki.js";
import type { DailyQuota } from "./daily-quota.js";
import type { Outbox } from "./outbox.js";
import type { RequestStore, StoredRequest } from "./request-store.js";

const MAX_RECIPIENTS = 20;
/** Messages about requests that one person gets in a day. The list has the rest. */
const MAX_MAILS = { all: 20, fromOneAsker: 5 };
const USERS_PER_SLICE = 50;

type Answerer = {
  readonly user: UserEntry;
  readonly address: string;
  readonly sight: Sight;
  readonly target: RequestTarget;
};

/** Decides whom each request is listed for and mailed to, and when it is granted. This needs more CPU than a worker has. */
export class RequestRouting {
  /** Those who can open the list of requests. Whatever was asked for, finding them is the same work, and is most of it. */
  readonly #usersWithList = perSite((site) =>
    flatMapInSlices(site.users, (user) =>
      this.#sightOf(site, listedPerson(user, "password")).visible.isAmong(SITE_ACTIONS.requests.openTo) ? [user] : [],
    ),
  );

  constructor(
    private readonly store: RequestStore,
    private readonly outbox: Outbox,
    private readonly quota: DailyQuota,
    private readonly env: Env,
  ) {}

  waitingFor(site: Site, person: SignedInUser): WaitingRequest[] {
    const sight = this.#sightOf(site, person);
    return this.store.current(Date.now()).flatMap(({ id, address, reason, made, state, person: stored }) => {
      const asker = (state === "new" || state === "waiting") && personNow(site, stored);
      const target = asker && administeredTarget(sight, address);
      if (!asker || !(target || sight.visible.isAmong("site-admins"))) return [];
      return { id, asker: askerOf(asker), address, reason, made, target: target || null };
    });
  }

  /** A request is granted once the asker can read the page, whatever made that so. Only then are they told. */
  async settle(site: Site): Promise<void> {
    for (const { id, address, shared, state, person } of this.store.current(Date.now())) {
      const asker = state !== "granted" && personNow(site, person);
      const target = asker && grantedTarget(this.#sightOf(site, asker), shared ?? address);
      if (!asker || !target) continue;
      this.store.markGranted(id);
      if (!site.sender || !asker.email) continue;
      const username = asker.emails.includes(asker.email) ? asker.name : null;
      const recipient = { address: asker.email, displayName: asker.displayName, username };
      const until = target.kind === "file" ? END : endOfReading(site, asker, target);
      await this.outbox.add("notice", [grantedMail(site.sender, recipient, target, until)]);
    }
  }

  async announce(site: Site): Promise<void> {
    for (const request of this.store.current(Date.now()).filter(({ state }) => state === "new")) {
      if (site.sender) await this.#mail(site, site.sender, request);
      this.store.markMailed(request.id);
    }
  }

  async #mail(site: Site, sender: Sender, request: StoredRequest): Promise<void> {
    const now = Date.now();
    const earlier = this.store
      .current(now)
      .filter(({ person, state }) => person.id === request.person.id && (state === "waiting" || state === "closed"));
    const isNews = ({ sight, target }: Answerer): boolean => {
      const known = earlier.map(({ address, made }) => ({ made, name: administeredTarget(sight, address)?.name }));
      const today = new Set(known.flatMap(({ name, made }) => (made > now - DAY_MS && name) || []));
      return today.size < MAX_MAILS.fromOneAsker && !known.some(({ name }) => name === target.name);
    };
    const about = { asker: askerOf(request.person), reason: request.reason };
    const mails = (await this.#answerersOf(site, request))
      .filter((each) => isNews(each) && this.quota.take(`request mail ${each.user.name}`, MAX_MAILS.all, now))
      .map(({ user, address, target }) =>
        askedMail(sender, { address, displayName: user.displayName, username: user.name }, about, target),
      );
    await this.outbox.add("request", mails);
  }

  /** The page's own admins come before the site's. A user's claims are not known here, so they must qualify with none and with all. */
  async #answerersOf(site: Site, request: StoredRequest): Promise<Answerer[]> {
    const claims = site.manifest.auth.providers.flatMap((provider) => provider.claims.map(([, , who]) => who));
    const answerers = await flatMapInSlices(await this.#usersWithList(site), (user) => {
      const [address] = user.emails;
      if (!address) return [];
      const person = listedPerson(user, "password");
      const sight = this.#sightOf(site, person);
      const target = administeredTarget(sight, request.address);
      const withClaims = target && administeredTarget(this.#sightOf(site, { ...person, claims }), request.address);
      return target && withClaims?.name === target.name ? [{ user, address, sight, target }] : [];
    });
    const rankOf = ({ sight }: Answerer): number => Number(sight.visible.isAmong("site-admins"));
    return answerers.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MAX_RECIPIENTS);
  }

  /** Not through `site.viewer`, whose cache a pass over all users would empty. */
  #sightOf(site: Site, person: SignedInUser): Sight {
    const viewer = new Viewer(person, [], site[UNFILTERED].index, site.time);
    return { site, visible: new VisibleWiki({ site, env: this.env }, viewer) };
  }
}

/** Under `serve` the state shares the worker's thread, and a page that is held up would tell that a request found one. */
async function flatMapInSlices<Item>(users: readonly UserEntry[], map: (user: UserEntry) => Item[]): Promise<Item[]> {
  const items: Item[] = [];
  for (let start = 0; start < users.length; start += USERS_PER_SLICE) {
    if (start > 0) await scheduler.wait(1);
    items.push(...users.slice(start, start + USERS_PER_SLICE).flatMap(map));
  }
  return items;
}

/** The asker under this build, with the claims that they had. Undefined once they are disabled or removed. */
function personNow(site: Site, person: SignedInUser): SignedInUser | undefined {
  const name = person.name ?? peopleOf(site).accountWithAddress(person.email ?? "")?.name;
  if (name === undefined) return person;
  const user = site.user(name);
  if (!user) return undefined;
  const listed = listedPerson(user, "password");
  return { ...listed, claims: person.claims, email: listed.email ?? (person.provider ? person.email : null) };
}

function askerOf({ name, email, id, displayName }: SignedInUser): Asker {
  return { name, email, label: name === null ? id : displayName };
}
