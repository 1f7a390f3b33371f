import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { whyCloudflareCannotReach } from "../../dist/deploy/mail-reach.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { readSettings } from "../../dist/wiki/settings.js";
import { writeFiles } from "../support/files.js";

function read(mail, more = "url: https://wiki.example") {
  const report = new Report();
  const settings = readSettings(
    folderSource(writeFiles({ "gatefold.yml": `title: Crew\n${more}\nmail: ${mail}\n` })),
    report,
  );
  return { mail: settings.mail, said: report.diagnostics.map(({ severity, cause }) => `${severity}: ${cause}`) };
}

for (const [smtp, host, port, tls, onCloudflare] of [
  ["smtp.example.com:587", "smtp.example.com", 587, "starttls", true],
  ["SMTP.Example.com", "smtp.example.com", 587, "starttls", true],
  ["smtp.example.com:465", "smtp.example.com", 465, "implicit", true],
  ["smtps://smtp.example.com:2465", "smtp.example.com", 2465, "implicit", true],
  ["smtp.example.com:25", "smtp.example.com", 25, "starttls", false],
  ["localhost.example.com:1025", "localhost.example.com", 1025, "starttls", true],
  ["127.0.0.1.example.com:1025", "127.0.0.1.example.com", 1025, "starttls", true],
  ["localhost:1025", "localhost", 1025, "if-offered", false],
  ["[::1]:25", "::1", 25, "if-offered", false],
  ["smtps://localhost:1025", "localhost", 1025, "implicit", false],
]) {
  test(`${smtp} is reached with TLS ${tls}`, () => {
    const { mail } = read(`{smtp: "${smtp}", user: wiki, from: wiki@example.com}`);
    assert.equal(mail, { host, port, tls, user: "wiki", from: { name: "Crew", address: "wiki@example.com" } });
    assert.is(whyCloudflareCannotReach(mail) === null, onCloudflare);
  });
}

test("`from` may have a name", () => {
  const { mail } = read('{smtp: a.example, from: "Help desk <help@example.com>"}');
  assert.equal([mail.from, mail.user], [{ name: "Help desk", address: "help@example.com" }, null]);
});

const NO_SERVER = 'error: "smtp" is not a server\'s name and port';
for (const [mail, said, more] of [
  ["true", 'error: "mail" has no "smtp"'],
  ["{smtp: a.example}", 'error: "mail" has no "from"'],
  ["{smtp: a.example, from: wiki}", 'error: "wiki" is not an email address'],
  ['{smtp: "smtp://wiki:hunter2@a.example", from: a@b.c}', NO_SERVER],
  ['{smtp: "a.example:99999", from: a@b.c}', NO_SERVER],
  ['{smtp: "https://a.example", from: a@b.c}', NO_SERVER],
  ["{smtp: a.example, from: a@b.c, password: hunter2}", "error: the mail server's password must not be in the wiki"],
  ["{smtp: a.example, from: a@b.c}", 'warning: no mail is sent, since its links need the wiki\'s "url"', ""],
  [
    "{smtp: a.example, from: a@b.c}",
    'error: the provider "mail" and the mail server would share GATEFOLD_MAIL_SECRET',
    "url: https://wiki.example\nproviders: {Mail: {}}",
  ],
]) {
  test(`mail: ${mail} gives ${said}`, () => assert.equal(read(mail, more).said, [said]));
}

test.run();
