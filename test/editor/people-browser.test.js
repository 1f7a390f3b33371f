// An admin and a group's owner at work in Chromium, with a real mail server.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { freePort } from "../support/loopback.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { COMPANY, confirmed, invitationsIn } from "../support/people.js";
import { withServer } from "../support/server.js";

/** Presses a button or a link, and checks the page that it leads to. */
const presser =
  (tab) =>
  async (name, role = "button") => {
    await Promise.all([tab.waitForEvent("load"), tab.getByRole(role, { name, exact: true }).first().click()]);
    assert.equal(await violationsIn(tab), [], name);
    assert.ok(await tab.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
  };

needsChromium(test)("on a phone in the dark, each form of People does its work, and Review shows it", () =>
  withServer(repository(COMPANY), (server) =>
    withTab(
      async (tab) => {
        const press = presser(tab);
        const fill = (label, text) => tab.getByLabel(label, { exact: true }).fill(text);
        const open = async (name) => {
          await tab.getByTitle("Manage").click();
          await press(name, "link");
        };
        const downloaded = async (role) => {
          const [file] = await Promise.all([
            tab.waitForEvent("download"),
            tab.getByRole(role, { name: "Download CSV" }).click(),
          ]);
          return readFileSync(await file.path(), "utf8");
        };
        await tab.goto(`${server.origin}/-/people`);
        await fillInLogin(tab, "root");

        await press("Invite", "link");
        await fill("Name", "Fay Lee");
        await tab.getByLabel("Group (optional)").selectOption("crew");
        await press("Invite");
        await press("Confirm");
        assert.match(await tab.getByRole("textbox", { name: "Fay Lee" }).inputValue(), "/-/password?invite=");
        await press("Continue", "link");
        await tab.getByLabel("Add to").selectOption("hr");
        await fill("Until (optional)", "2099-01-31");
        await press("Add");
        await press("Confirm");
        await press("Remove crew");
        await press("Confirm");
        await press("Undo");
        await fill("Last day", "2099-06-30");
        await Promise.all([tab.waitForEvent("load"), tab.getByLabel("Last day").press("Enter")]);
        await press("Confirm");
        for (const action of ["Disable", "Enable"]) {
          await press(action);
          await press("Confirm");
        }
        await press("Continue", "link");
        await press("New invitation");
        await press("Confirm");

        await open("People");
        await press("Invite a list", "link");
        const buffer = Buffer.from("name;email\r\nGüs;gus@example.com\r\nHal;hal@example.com\r\n");
        await tab.getByLabel("Or upload").setInputFiles({ name: "hires.csv", mimeType: "text/csv", buffer });
        await press("Preview");
        await press("Confirm");
        assert.match(await downloaded("link"), /Güs,gus@example.com,http\S+\r\nHal,/);
        await open("People");
        await press("Groups", "link");
        await fill("Name of the group", "sales");
        await press("Make a group");

        await open("Review");
        assert.match(await downloaded("button"), "exception,Pay");
        await press("Readers of a page", "link");
        await fill("Page or file", "Pay");
        await press("Show");
        assert.match(await tab.locator("main").innerText(), "Fay Lee");
        await press("Audit trail", "link");
        assert.match(await tab.locator("main").innerText(), "Disable ");

        await tab.goto(`${server.origin}/-/login?next=/-/people`);
        await fillInLogin(tab, "cy");
        await press("crew", "link");
        await fill("People or groups", "Zoë Müller");
        await press("Add");
        assert.equal(git(server.input, ["log", "--reverse", "--format=%an: %s"]).split("\n").slice(1), [
          "root: Invite Fay Lee",
          "root: Add Fay Lee to hr until 2099-01-31",
          "root: Remove Fay Lee from crew",
          "root: Undo a change to _groups/crew.yml",
          "root: End the account of Fay Lee after 2099-06-30",
          "root: Disable Fay Lee",
          "root: Enable Fay Lee",
          "root: Reset the password of Fay Lee",
          "root: Invite Güs, Hal",
          "root: Make the group sales",
          "cy: Add zoe to crew",
        ]);
        assert.equal(tab.problems, []);

        const users = COMPANY["_users.yml"].replace("di: {", "di: {disabled: true, ");
        commit(server.input, { "_users.yml": users, "_groups/hr.yml": "- di\n", "Typo.md": page("acl: [crw]") });
        await tab.goto(`${server.origin}/-/login?next=/-/people?user=ben`);
        await fillInLogin(tab, "root");
        await press("Disable");
        await press("Confirm");
        assert.match(await tab.locator("h1").innerText(), "ben is locked out");
        await press("Continue", "link");
        await open("People");
        await press("di", "link");
        await press("Lock them out now");
      },
      { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
    ),
  ),
);

needsMailpit(test)(
  "while mail is down the admin has the link, and invitations and resets are mailed once it is up",
  async () => {
    const port = await freePort();
    await withServer(
      repository({ ...COMPANY, "gatefold.yml": COMPANY["gatefold.yml"] + mailSettings(port, "http://wiki.example") }),
      async (server) => {
        const root = visitor(server, "root");
        const [link] = invitationsIn(
          await confirmed(root, "?view=invite", { do: "invite", name: "Fay", email: "fay@example.com" }),
        );
        assert.is(await server.status(link), 200);
        const mailpit = await startMailpit({ port });
        try {
          assert.is((await mailpit.next("fay@example.com")).link, `http://wiki.example${link}`);
          await confirmed(root, "?user=zoe", { do: "reset" });
          assert.match((await mailpit.next("zoe@example.com")).subject, "new password");
          assert.match((await confirmed(root, "?user=ana", { do: "reset" })).text, "Nothing was mailed");
        } finally {
          await mailpit.stop();
        }
      },
    );
  },
);

test.run();
