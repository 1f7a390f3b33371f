import { DAY_MS } from "../../src/base/time.js";
import { END } from "../../src/base/time-window.js";
import type { Sender } from "../../src/format/mail-text.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { listedPerson } from "../auth/signed-in-user.js";
import { type Ending, endingMail } from "../mail/ending-mail.js";
import type { Site } from "../site.js";
import { allEnds, endsOfEntries, lossesAt } from "../visible/endings.js";
import type { Outbox } from "./outbox.js";

/** Long enough to span a weekend, and short enough not to follow straight on a grant for a week. */
const NOTICE_MS = 5 * DAY_MS;

/** Tells users of access that is about to end, and remembers of which ends each has been told. */
export class EndingNotices {
  constructor(
    private readonly sql: SqlStorage,
    private readonly outbox: Outbox,
  ) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS notices (user TEXT, moment INTEGER, PRIMARY KEY (user, moment)) WITHOUT ROWID",
    );
  }

  /** Returns when the next notice falls due under this build. */
  async send(site: Site, sender: Sender): Promise<number> {
    const [horizon, ends] = [Date.now() + NOTICE_MS, allEnds(site)];
    for (const user of ends.some((moment) => moment <= horizon) ? site.users : []) {
      const [address] = user.emails;
      const endings = address ? this.#untoldEndings(site, user, horizon) : [];
      if (!address || endings.length === 0) continue;
      const mail = endingMail(sender, { address, displayName: user.displayName, username: user.name }, endings);
      if ((await this.outbox.add("notice", [mail])) === 0) return Date.now() + DAY_MS;
      for (const { moment } of endings) this.sql.exec("INSERT OR IGNORE INTO notices VALUES (?, ?)", user.name, moment);
    }
    return ends.reduce((first, moment) => (moment > horizon ? Math.min(first, moment - NOTICE_MS) : first), END);
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM notices WHERE moment <= ?", now);
  }

  #untoldEndings(site: Site, user: UserEntry, horizon: number): Ending[] {
    const [person, { until }] = [listedPerson(user, "password"), user.window];
    const query = "SELECT 1 FROM notices WHERE user = ? AND moment = ?";
    return [...endsOfEntries(site, person).filter((moment) => moment < until), until]
      .filter((moment) => moment <= horizon && this.sql.exec(query, user.name, moment).toArray().length === 0)
      .map((moment): Ending => ({ moment, losses: moment === until ? "account" : lossesAt(site, person, moment) }))
      .filter(({ losses }) => losses === "account" || losses.length > 0);
  }
}
