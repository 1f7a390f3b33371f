import { once } from "node:events";
import { createServer } from "node:net";
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { problemWithMailServer, sendMail } from "../../dist/system/smtp.js";
import { freePort } from "../support/loopback.js";
import { MAIL_PASSWORD, needsMailpit, startMailpit } from "../support/mailpit.js";

const test = needsMailpit(anywhere);
const MAIL = { to: "ana@example.com", subject: "Hello", text: "Text.\n", expires: 0 };
const settings = ({ port }, more) => ({
  host: "127.0.0.1",
  port,
  tls: "if-offered",
  user: null,
  from: { name: 'The "crew", wiki', address: "wiki@example.com" },
  ...more,
});

async function withMailpit(options, work) {
  const mailpit = await startMailpit(options);
  await work(mailpit).finally(mailpit.stop);
}

test("text stays text in headers and bodies, and a refused address is told from a server's fault", () =>
  withMailpit({ args: ["--smtp-allowed-recipients", "@example.com"] }, async (mailpit) => {
    const send = (mail, more) => sendMail(settings(mailpit, more), undefined, { ...MAIL, ...mail });
    const text = "計画\n.\nQUIT\n<b>bold</b>\n";
    for (const subject of ["Übersicht 計画", "Hi\r\nBcc: ben@example.com", "=?utf-8?q?other?="]) {
      assert.equal(await send({ subject, text }), { outcome: "sent" });
      const mail = await mailpit.next("ana@example.com");
      assert.equal([mail.subject, mail.text], [subject.replace("\r\n", " "), text]);
      assert.equal(mail.from, { Name: 'The "crew", wiki', Address: "wiki@example.com" });
      assert.match((await mailpit.headersOf(mail))["Content-Type"][0], "text/plain");
    }
    assert.is((await send({ to: "ana@other.example" })).outcome, "refused");
    const inClear = await send({}, { tls: "starttls" });
    assert.is(inClear.outcome, "failed");
    assert.match(inClear.reason, "STARTTLS");
    assert.equal(await mailpit.unread(), []);
  }));

test("the password is checked, and so is the certificate, except on loopback", () =>
  withMailpit({ tls: "starttls" }, async (mailpit) => {
    const problem = (secret, more) => problemWithMailServer(settings(mailpit, { user: "wiki", ...more }), secret);
    assert.is(await problem(MAIL_PASSWORD), null);
    assert.match(await problem("wrong"), "535");
    assert.is(await problem(undefined), "GATEFOLD_MAIL_SECRET is not set");
    assert.match(await problem(MAIL_PASSWORD, { tls: "starttls" }), /self-signed/);
    assert.is((await sendMail(settings(mailpit), undefined, MAIL)).outcome, "failed");
  }));

anywhere("a server that is down fails the delivery, and one that hangs can be left", async () => {
  assert.match((await sendMail(settings({ port: await freePort() }), undefined, MAIL)).reason, "ECONNREFUSED");
  const stop = new AbortController();
  const silent = createServer(() => stop.abort());
  await once(silent.listen(0, "127.0.0.1"), "listening");
  assert.is((await sendMail(settings(silent.address()), undefined, MAIL, stop.signal)).outcome, "failed");
  await once(silent.close(), "close");
});

anywhere.run();
