// Mail through the outbox, under `serve` and from the bundle that `deploy` uploads.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../../dist/publish/build.js";
import { eventually } from "../support/cli.js";
import { asDeployed } from "../support/cloudflare/worker.js";
import { temporaryFolder, writeFiles } from "../support/files.js";
import { freePort } from "../support/loopback.js";
import { forget, pathOf, usersWithMail } from "../support/mailed-wiki.js";
import { MAIL_PASSWORD, mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { serve, withServer } from "../support/server.js";

const test = needsMailpit(anywhere);
const wikiWith = (settings) => ({
  "gatefold.yml": settings,
  "_users.yml": usersWithMail(["ana"]),
  "Home.md": "Hello.\n",
});
const withPassword = (smtp) =>
  wikiWith(`url: https://wiki.example\nmail: {smtp: "${smtp}", user: wiki, from: wiki@example.com}\n`);

test("mail outlasts a server that hangs, one that is down, and a restart, and no page waits for it", async () => {
  const [port, scratch, sockets] = [await freePort(), temporaryFolder(), []];
  const silent = createServer((socket) => sockets.push(socket));
  await once(silent.listen(port, "127.0.0.1"), "listening");
  const wiki = writeFiles(wikiWith(mailSettings(port)));
  const whileHanging = async (server) => {
    assert.is((await forget(server, "ana")).status, 200);
    await eventually(() => sockets.length > 0);
    assert.is(await server.status("/Home", { cookie: await server.signIn("ana") }), 200);
  };
  await withServer(wiki, whileHanging, { scratch }).finally(() => silent.close());

  const server = await serve(wiki, { scratch });
  let mailpit;
  try {
    await eventually(() => /will be tried again: .*ECONNREFUSED/.test(server.process.stderr));
    mailpit = await startMailpit({ port });
    assert.is(await server.status(pathOf(await mailpit.next("ana@example.com"))), 200);
    assert.equal(await mailpit.unread(), []);
  } finally {
    await Promise.all([server.stop(), mailpit?.stop()]);
  }
});

const SECRETS = { GATEFOLD_MAIL_SECRET: MAIL_PASSWORD };
const HOSTS = {
  serve: (wiki, certificate) => serve(wiki, { env: { ...SECRETS, NODE_EXTRA_CA_CERTS: certificate } }),
  "the deployed bundle": (wiki, certificate) => asDeployed(wiki, SECRETS, [readFileSync(certificate, "utf8")]),
};
for (const [host, launch] of Object.entries(HOSTS)) {
  for (const [tls, scheme] of [
    ["starttls", ""],
    ["tls", "smtps://"],
  ]) {
    test(`${host} sends over ${tls}, with a password, to a server whose certificate has its name`, async () => {
      const mailpit = await startMailpit({ tls });
      const server = await launch(withPassword(`${scheme}localhost:${mailpit.port}`), mailpit.certificate);
      try {
        await forget(server, "ana");
        await eventually(async () => {
          assert.not.match(server.process.stderr, "was not sent");
          return (await mailpit.unread()).length > 0;
        });
        assert.is(await server.status(pathOf(await mailpit.next("ana@example.com"))), 200);
      } finally {
        await Promise.all([server.stop(), mailpit.stop()]);
      }
    });
  }
}

test("the deployed bundle sends nothing to a server whose certificate it does not trust", async () => {
  const mailpit = await startMailpit({ tls: "starttls" });
  const server = await asDeployed(withPassword(`localhost:${mailpit.port}`), SECRETS);
  try {
    await forget(server, "ana");
    await eventually(() => /will be tried again: .*certificate may be wrong/.test(server.process.stderr));
    assert.equal(await mailpit.unread(), []);
    assert.is(await server.status("/Home", { as: "ana" }), 200);
  } finally {
    await Promise.all([server.stop(), mailpit.stop()]);
  }
});

anywhere("dev prints its mail, and sends none", async () => {
  const work = async (server) => {
    await forget(server, "ana");
    await eventually(() => /Not sent to ana@example.com: Reset your password/.test(server.process.stderr));
  };
  await withServer(wikiWith(mailSettings(await freePort())), work, { command: "dev" });
});

anywhere("a plain wiki does not carry the library", async () => {
  const carries = async (settings) => {
    const output = temporaryFolder();
    await build({ input: writeFiles(wikiWith(settings)), output, state: temporaryFolder() });
    return /nodemailer/i.test(readFileSync(join(output, "worker.js"), "utf8"));
  };
  assert.equal([await carries(mailSettings(587)), await carries("title: Plain\n")], [true, false]);
});

anywhere.run();
