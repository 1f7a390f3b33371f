import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSite, sameHomeWithout, testSites, textFiles } from "../support/other-sites.js";

const WIKI = {
  "wiki/.order": "\ufeffWelcome\r\nGone\r\nHow%2Dto-guides\r\n",
  "wiki/How%2Dto-guides/.order": "Zebra\nFAQ%3A-leave\n",
  ...textFiles("wiki/Welcome.md", "wiki/Absent.md", "wiki/How%2Dto-guides.md", "wiki/Loose-ends/One.md"),
  ...textFiles("wiki/How%2Dto-guides/FAQ%3A-leave.md", "wiki/How%2Dto-guides/Zebra.md"),
};

testSites("azure-devops", WIKI, {
  "only the wiki's folder is published, and only .md makes a page": [
    textFiles("README.md", "src/a.png", "wiki/Notes.markdown", "wiki/.attachments/a.png", ".attachments/b.png"),
    {
      published: [
        "Absent",
        "How%2Dto-guides",
        "How%2Dto-guides/FAQ%3A-leave",
        "How%2Dto-guides/Zebra",
        "Loose-ends/One",
        "Welcome",
      ],
      attachments: [".attachments/a.png", ".attachments/b.png"],
    },
    "site: wiki",
  ],
  "the menu follows `.order`, and what that leaves out comes last": [
    {},
    {
      menu: [
        "wiki/Welcome.md",
        "wiki/How%2Dto-guides.md",
        "  wiki/How%2Dto-guides/Zebra.md",
        "  wiki/How%2Dto-guides/FAQ%3A-leave.md",
        "wiki/Absent.md",
        "Loose ends",
        "  wiki/Loose-ends/One.md",
      ],
    },
    "site: wiki",
  ],
});

test("azure-devops: a title is the file's name", () => {
  const { facts } = readSite("azure-devops", WIKI, "site: wiki");
  assert.equal(
    [facts["How%2Dto-guides"].title, facts["How%2Dto-guides/FAQ%3A-leave"].title],
    ["How-to guides", "FAQ: leave"],
  );
});

test("azure-devops: a hidden first page or parent leaves the same site as none", async () => {
  const files = { ...WIKI, "gatefold.yml": "acl: {read: everyone}\nwritten_for: azure-devops\nsite: wiki\n" };
  const hidden = ["wiki/Welcome.md", "wiki/How%2Dto-guides.md"];
  const home = await sameHomeWithout(hidden, { ...files, "wiki/How%2Dto-guides/_acl.yml": "read: everyone\n" });
  assert.match(home, /<title>Zebra.*How-to guides/s);
});

test.run();
