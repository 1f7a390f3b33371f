// Mail, and the links in it, are for the address that an account has now.
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { eventually } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { repository } from "../support/git.js";
import { freePort } from "../support/loopback.js";
import { forget, pathOf, usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { confirmed } from "../support/people.js";
import { serve } from "../support/server.js";

const test = needsMailpit(anywhere);
const linkIn = ({ text }) => /\/-\/password\?invite=\w+/.exec(text)?.[0];

test("a corrected address gets a new invitation, and what waits for an address that is nobody's now is not sent", async () => {
  const port = await freePort();
  const server = await serve(
    repository({
      "gatefold.yml": `admins: [root]\nediting: true\ntimezone: "+01:00"\n${mailSettings(port)}`,
      "_users.yml": usersWithMail(["root", "ana", "ben", "cy"]),
      "Merger.md": page("acl: {read: [ana], admin: [ana]}"),
    }),
  );
  const root = visitor(server, "root");
  let mailpit;
  try {
    const first = linkIn(await confirmed(root, "", { do: "invite", username: "fay", email: "fay@exmaple.com" }));
    await visitor(server, "cy").post("/-/requests", { page: "Merger" });
    await forget(server, "ben");
    await eventually(() => /will be tried again/.test(server.process.stderr));
    const second = linkIn(await confirmed(root, "?user=fay", { do: "details", email: "fay@example.com" }));
    await confirmed(root, "?user=ana", { do: "disable" });
    await confirmed(root, "?user=ben", { do: "details", email: "benjamin@example.com" });
    assert.equal([await server.status(first), await server.status(second)], [404, 200]);

    mailpit = await startMailpit({ port });
    const invitation = await mailpit.next("fay@example.com");
    assert.is(pathOf(invitation), second);
    assert.match(invitation.text, /\d:\d\d.* UTC\+01:00/);
    await mailpit.next("root@example.com");
    assert.equal(await mailpit.unread(), []);

    // A new invitation would end the password that she has chosen.
    assert.is(await server.status(second, { form: { password: "a password of her own" } }), 303);
    assert.is((await confirmed(root, "?user=fay", { do: "details", email: "lee@example.com" })).status, 303);
    await server.signIn("fay", "a password of her own");
  } finally {
    await Promise.all([server.stop(), mailpit?.stop()]);
  }
});

anywhere.run();
