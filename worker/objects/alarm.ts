import { DAY_MS } from "../../src/base/time.js";
import { END } from "../../src/base/time-window.js";
import type { Site } from "../site.js";
import type { EndingNotices } from "./ending-notices.js";
import type { Outbox } from "./outbox.js";
import type { RequestRouting } from "./request-routing.js";

/** The work that no visitor waits for. An object has one alarm, which this sets for whatever is due first. */
export class Alarm {
  /** The build and interval whose notices have been sent, and when more fall due. */
  #checked: { readonly digest: string; readonly time: number; readonly until: number } | undefined;
  #isWoken = false;

  constructor(
    private readonly storage: DurableObjectStorage,
    private readonly routing: RequestRouting,
    private readonly notices: EndingNotices,
    private readonly outbox: Outbox,
  ) {}

  wake(): Promise<void> {
    this.#isWoken = true;
    return this.storage.setAlarm(Date.now());
  }

  /** A new instance has checked nothing, so this also sets the alarm again after workerd has stopped and forgotten it. */
  async wakeFor(site: Site): Promise<void> {
    if (this.#checkedUntil(site) <= Date.now()) await this.wake();
  }

  async run(site: Site): Promise<void> {
    const { sender, manifest, time } = site;
    this.#isWoken = false;
    await this.routing.settle(site);
    await this.routing.announce(site);
    if (this.#checkedUntil(site) <= Date.now()) {
      this.#checked = { digest: manifest.digest, time, until: sender ? await this.notices.send(site, sender) : END };
    }
    const nextMail = manifest.mail ? await this.outbox.deliver(site, manifest.mail) : END;
    const next = this.#isWoken ? 0 : Math.min(nextMail, this.#checkedUntil(site), Date.now() + DAY_MS);
    await this.storage.setAlarm(Math.max(next, Date.now()));
  }

  #checkedUntil({ manifest, time }: Site): number {
    return this.#checked?.digest === manifest.digest && this.#checked.time === time ? this.#checked.until : 0;
  }
}
