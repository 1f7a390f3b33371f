// Notice of access that is about to end.
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { page, temporaryFolder, writeFiles } from "../support/files.js";
import { republish } from "../support/live.js";
import { forget, usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { withServer } from "../support/server.js";

const test = needsMailpit(anywhere);
const DAY_MS = 24 * 60 * 60 * 1000;
const STARTED = Date.now();
/** By UTC. Late in the evening, day 1 has already begun in the wiki's time zone. */
const day = (days) => new Date(STARTED + days * DAY_MS).toISOString().slice(0, 10);
const spelt = (days) =>
  new Intl.DateTimeFormat("en", { dateStyle: "long", timeZone: "UTC" }).format(new Date(day(days)));
const soon = (name) => `{name: ${name}, until: ${day(2)}}`;

test("each person is told once, of what they lose and may read, and a later notice needs no build", async () => {
  const mailpit = await startMailpit();
  const scratch = temporaryFolder();
  const names = ["root", "ana", "ben", "cy", "dee", "eve", "fay"];
  const wiki = writeFiles({
    "gatefold.yml": `title: Crew wiki\nadmins: [root]\ntimezone: Europe/Berlin\n${mailSettings(mailpit.port)}`,
    "_users.yml": usersWithMail(names, { cy: `name: Cy Young, until: ${day(3)}` }),
    "_groups/crew.yml": `members: [${soon("ben")}, dee]`,
    "Plan.md": page(`title: The plan\nacl: {read: [${soon("ana")}, ${soon("dee")}, crew]}`, "quince"),
    "Log.md": page(`acl: {read: [ana], write: [${soon("ana")}]}`),
    "Later.md": page(`acl: [{name: eve, until: ${day(9)}}, {name: ana, from: ${day(2)}, until: ${day(2)}}]`),
    "Offer.md": page(`owner: eve\nunpublish_at: ${day(3)}`),
    "Launch.md": page(`owner: eve\npublish_at: ${day(3)}`),
    ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`yard/${10 + index}.md`, page("acl: [crew]")])),
  });
  /** All that was due has been sent once a later message has come. */
  const assertNoMore = async (server) => {
    await forget(server, "eve");
    assert.match((await mailpit.next("eve@example.com")).subject, "Reset your password");
    assert.equal(
      (await mailpit.unread()).filter(({ to }) => to !== "root@example.com"),
      [],
    );
  };
  const first = async (server) => {
    const ana = await mailpit.next("ana@example.com");
    assert.is(ana.subject, "Your access on Crew wiki ends soon");
    assert.is(
      ana.text.replaceAll(/ at 11:59\sPM GMT\+\d/g, ""),
      `Hello ana,

After ${spelt(2)} you can no longer read:

- The plan
  https://wiki.example/Plan

After ${spelt(2)} you can still read, but no longer edit:

- Log
  https://wiki.example/Log

If you need it for longer, ask whoever gave it to you.

-- 
Crew wiki
https://wiki.example/
`,
    );
    assert.match((await mailpit.next("ben@example.com")).text, /The plan.*yard\/18\n- and 3 more/s);
    assert.match(
      (await mailpit.next("cy@example.com")).text,
      `Cy Young,\n\nYour account on Crew wiki works until ${spelt(3)}`,
    );

    const moment = new Date(Date.now() + 5 * DAY_MS + 4000).toISOString();
    await republish(server, { "Fay.md": page(`acl: [{name: fay, until: "${moment}"}]`) });
    assert.match((await mailpit.next("fay@example.com")).text, "https://wiki.example/Fay");
    assert.ok(Date.now() >= Date.parse(moment) - 5 * DAY_MS);
    // The last message before a stop may not have left the outbox yet, and is then sent again. So it is not a notice.
    await forget(server, "root");
    await mailpit.next("root@example.com");
  };
  try {
    await withServer(wiki, first, { scratch });
    await withServer(wiki, assertNoMore, { scratch });
  } finally {
    await mailpit.stop();
  }
});

anywhere.run();
