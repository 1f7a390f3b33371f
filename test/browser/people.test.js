// One person's whole time at a company, with a real mail server, and no terminal once the first admin exists.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { PNG } from "../support/editor.js";
import { git, repository } from "../support/git.js";
import { freePort } from "../support/loopback.js";
import { usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { withServer } from "../support/server.js";

const [FIRST, SECOND] = ["the first password", "the second password"];
const IN_A_WEEK = new Date(Date.now() + 7 * 24 * 60 * 60 * 1000).toISOString().slice(0, 10);

const press = (tab, name, role = "button") =>
  Promise.all([tab.waitForEvent("load"), tab.getByRole(role, { name, exact: true }).click()]);
const heading = (tab) => tab.locator("h1").innerText();

async function assertSound(tab) {
  assert.equal([...(await violationsIn(tab)), ...tab.problems], [], tab.url());
  assert.ok(await tab.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab.url());
}

async function choosePassword(tab, { link }, password) {
  await tab.goto(link);
  await tab.getByLabel("New password").fill(password);
  await tab.getByLabel("Type it again").fill(password);
  await press(tab, "Save password");
}

async function openFromMenu(tab, name) {
  await tab.locator(".manage summary").click();
  await press(tab, name, "link");
}

async function story({ url, input }, mailpit, root) {
  const phone = { viewport: { width: 360, height: 640 }, colorScheme: "dark" };
  const sam = Object.assign(await (await root.context().browser().newContext(phone)).newPage(), { problems: [] });
  const design = `${url}eng/Design`;

  await root.goto(url);
  await fillInLogin(root, "root");
  await openFromMenu(root, "People");
  await press(root, "Invite", "link");
  await root.getByLabel("Name", { exact: true }).fill("Sam Sales");
  await root.getByLabel("Email address").fill("sam@example.com");
  await root.getByLabel("User name").fill("sam");
  await press(root, "Invite");
  if ((await heading(root)).endsWith("?")) await press(root, "Confirm");
  const invitation = await mailpit.next("sam@example.com");
  assert.is(invitation.subject, "Rita Root has invited you to Acme");
  await choosePassword(sam, invitation, FIRST);
  assert.match(await sam.locator("main").innerText(), "Welcome.");

  assert.is((await sam.goto(design)).status(), 404);
  await assertSound(sam);
  await sam.getByLabel("Your reason").fill("A customer asks how it works.");
  await press(sam, "Ask for access");
  assert.is(await heading(sam), "Request sent");

  const asked = await mailpit.next("root@example.com");
  await root.goto(url);
  await openFromMenu(root, "Requests (1)");
  assert.is(root.url(), asked.link);
  await assertSound(root);
  await root.getByLabel("Until").fill(IN_A_WEEK);
  await press(root, "Approve");
  assert.match(
    await root.getByRole("status").innerText(),
    /^Sam Sales can now read Design, until .* eng\/diagram\.png/,
  );

  await sam.goto((await mailpit.next("sam@example.com")).link);
  assert.match(await sam.locator("main").innerText(), "quince");
  assert.is(await sam.getByAltText("The diagram").evaluate(({ naturalWidth }) => naturalWidth), 1);

  await sam.context().clearCookies();
  await sam.goto(design);
  await press(sam, "Forgot password?", "link");
  await assertSound(sam);
  await sam.getByLabel("Email address").fill("sam@example.com");
  await press(sam, "Send the link");
  const reset = await mailpit.next("sam@example.com");
  await choosePassword(sam, reset, SECOND);
  assert.is((await sam.goto(design)).status(), 200);
  assert.is((await sam.goto(reset.link)).status(), 404);
  await assertSound(sam);

  await openFromMenu(root, "People");
  await press(root, "Sam Sales", "link");
  await press(root, "Disable");
  await press(root, "Confirm");
  await sam.goto(design);
  await fillInLogin(sam, "sam", SECOND);
  assert.match(await sam.getByRole("alert").innerText(), "is not right");

  assert.equal(git(input, ["log", "--reverse", "--format=%an <%ae>: %s"]).split("\n").slice(1), [
    "Rita Root <root@example.com>: Invite sam",
    `Rita Root <root@example.com>: Let sam read eng/Design until ${IN_A_WEEK}, as they asked`,
    "Rita Root <root@example.com>: Disable sam",
  ]);
  assert.equal(await mailpit.unread(), []);
}

needsMailpit(needsChromium(test))(
  "someone is invited, asks for a page, forgets their password and is disabled",
  async () => {
    const [mailpit, port] = [await startMailpit(), await freePort()];
    const wiki = repository({
      "gatefold.yml": `title: Acme\nadmins: [root]\nediting: true\n${mailSettings(mailpit.port, `http://127.0.0.1:${port}/wiki`)}`,
      "_users.yml": usersWithMail(["root", "emma"], { root: "name: Rita Root" }),
      "Home.md": "Welcome.\n",
      "eng/_acl.yml": "read: [emma]\n",
      "eng/Design.md": "It runs on quince.\n\n![The diagram](diagram.png)\n",
      "eng/diagram.png": PNG,
    });
    const work = (server) => withTab((tab) => story(server, mailpit, tab));
    await withServer(wiki, work, { args: ["--port", String(port)] }).finally(mailpit.stop);
  },
);

test.run();
