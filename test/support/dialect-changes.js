import { page } from "./files.js";
import { moving } from "./trees.js";

const users = (...names) => names.map((name) => `${name}: {}\n`).join("");
const set = (name, value) => `   * Set ${name} = ${value}\n`;

const MOIN = {
  "gatefold.yml":
    'dialect: moin\nlenient: true\nadmins: [Root]\nmoin:\n  acl_rights_before: "+Boss:read,admin"\n  acl_rights_default: "Ann:read,write,delete Cy:read,delete Known:read,write All:read"\n',
  "_users.yml": users("Root", "Boss", "Ann", "Bob", "Cy"),
  "Front.md": "Welcome. ![](Front/a.png)\n",
  "Front/a.png": "a",
  "Plain.md": "Plain words.\n",
  "Secret.md": "#acl TeamGroup,LaterGroup:read,write All:\nSecret words.\n",
  "TeamGroup.md": "#acl Ann:read,write All:read\n * Ann\n * InnerGroup\n",
};

const TWIKI = {
  "gatefold.yml": "dialect: twiki\nadmins: [Root]\ntwiki: {ALLOWROOTCHANGE: Ann}\n",
  "_users.yml": users("Root", "Ann", "Bob", "Cy"),
  "Main/TeamGroup.md": set("GROUP", "Ann") + set("ALLOWTOPICCHANGE", "Ann"),
  "Eng/WebPreferences.md":
    set("ALLOWWEBCHANGE", "Ann, Bob") + set("ALLOWWEBRENAME", "Bob") + set("ALLOWWEBVIEW", "Ann, Bob, Cy"),
  "Eng/Plan.md": "The plan. ![](Plan/a.png)\n",
  "Eng/Plan/a.png": "a",
  "Eng/Locked.md": `Locked.\n\n${set("ALLOWTOPICCHANGE", "Ann")}`,
  "Ops/_acl.yml": "ALLOWWEBCHANGE: Ann\nALLOWWEBRENAME: Bob\n",
  "Ops/Rota.md": "The rota.\n",
  "Ops/Old/Log.md": "The log.\n",
};
const renameWeb = (from, to) =>
  moving(
    TWIKI,
    ...Object.keys(TWIKI).flatMap((path) => (path.startsWith(from) ? [[path, path.replace(from, to)]] : [])),
  );

const WACKO = {
  "gatefold.yml": "dialect: wacko\nadmins: [Root]\n",
  "_users.yml": users("Root", "Boss", "Ann", "Bob", "Cy"),
  "_groups/Admins.yml": "members: [Boss]\n",
  "Team.md": page("owner: Ann\nacl: {write: Bob, create: Cy}", "The team."),
  "Solo.md": page("owner: Ann", "Alone."),
  "Gap/Child.md": page("owner: Bob", "A child."),
};

const yakibikiSettings = (level, roles = "") =>
  `dialect: yakibiki\nadmins: [Root]\nyakibiki:\n  acls:\n    Closed: {policy: positive, entries: []}\n    Team: {policy: positive, entries: [{who: "user:Bob", level: edit}, {who: logged-in, level: ${level}}]}\n  roles: {Sys: [system], Ann: [new], Cy: [acl], Bob: [group]${roles}}\n`;
const YAKIBIKI = {
  "gatefold.yml": yakibikiSettings("none"),
  "_users.yml": users("Root", "Sys", "Ann", "Bob", "Cy"),
  "_groups/Staff.yml": "members: [Ann]\n",
  "Doc.md": page("owner: Ann\nacl: Team", "A document. ![](a.png)"),
  "a.png": "a",
};

/** A wiki in each dialect, and changes to it: what happens, who does it, the files, and each violation. */
export const DIALECT_CHANGES = {
  moin: [
    MOIN,
    [
      ["a known user edits", "Bob", { "Plain.md": "Other words.\n" }],
      ["a writer adds an ACL", "Bob", { "Plain.md": "#acl Bob:read,write\nPlain words.\n" }, "Plain.md admin"],
      ["a new page has an ACL", "Bob", { "New.md": "#acl Default\nNew.\n" }, "New.md admin"],
      ["a holder of admin adds one", "Boss", { "Plain.md": "#acl Bob:read,write\nPlain words.\n" }],
      ["deleting also takes write", "Cy", { "Plain.md": null }, "Plain.md write"],
      ["renaming takes delete", "Bob", moving(MOIN, ["Plain.md", "Moved.md"]), "Moved.md rename"],
      ["one who may delete renames", "Ann", moving(MOIN, ["Plain.md", "Moved.md"])],
      ["a writer attaches", "Bob", { "Front/b.png": "b" }],
      ["overwriting takes delete", "Bob", { "Front/a.png": "b" }, "Front/a.png delete"],
      ["its writer changes a group", "Ann", { "TeamGroup.md": `${MOIN["TeamGroup.md"]} * Bob\n` }],
      ["another joins it", "Bob", { "TeamGroup.md": `${MOIN["TeamGroup.md"]} * Bob\n` }, "TeamGroup.md write"],
      ["one makes a group that an ACL waits for", "Bob", { "LaterGroup.md": " * Bob\n" }, "LaterGroup.md admin"],
      ["one makes a group that a group waits for", "Bob", { "InnerGroup.md": " * Bob\n" }, "TeamGroup.md write"],
    ],
  ],
  twiki: [
    TWIKI,
    [
      ["CHANGE sets a topic's lists", "Bob", { "Eng/Plan.md": TWIKI["Eng/Plan.md"] + set("ALLOWTOPICVIEW", "Bob") }],
      ["an edit takes CHANGE", "Bob", { "Eng/Locked.md": "Open.\n" }, "Eng/Locked.md write"],
      ["CHANGE on WebPreferences opens a web", "Bob", { "Eng/WebPreferences.md": set("ALLOWWEBCHANGE", "Bob") }],
      ["_acl.yml goes by WebPreferences", "Bob", { "Ops/_acl.yml": "ALLOWWEBCHANGE: Bob\n" }, "Ops/_acl.yml write"],
      ["deleting takes RENAME", "Ann", { "Ops/Rota.md": null }, "Ops/Rota.md delete"],
      ["CHANGE makes a sub-web", "Bob", { "Eng/Sub/New.md": "New.\n" }],
      ["a top-level web takes ROOTCHANGE", "Bob", { "Fresh/New.md": "New.\n" }, "Fresh/New.md create"],
      ["so does one with only a file", "Bob", { "Fresh/a.png": "n" }, "Fresh/a.png create"],
      ["ROOTCHANGE makes one", "Ann", { "Fresh/New.md": "New.\n" }],
      ["renaming a top-level web takes no ROOTCHANGE", "Bob", renameWeb("Ops/", "Run/")],
      ["renaming a sub-web takes CHANGE above", "Bob", renameWeb("Ops/Old/", "Ops/Past/"), "Ops/Past/Log.md write"],
      ["a group is topic text", "Bob", { "Main/TeamGroup.md": set("GROUP", "Bob") }, "Main/TeamGroup.md write"],
      [
        "one makes the super group",
        "Bob",
        { "Main/TWikiAdminGroup.md": set("GROUP", "Bob") },
        "Main/TWikiAdminGroup.md admin",
      ],
    ],
  ],
  wacko: [
    WACKO,
    [
      ["the write list edits", "Bob", { "Team.md": WACKO["Team.md"].replace("The", "Our") }],
      ["a writer changes the lists", "Bob", { "Team.md": WACKO["Team.md"].replace("Cy", "Bob") }, "Team.md admin"],
      ["the owner hands over", "Ann", { "Solo.md": page("owner: Bob\nacl: {read: $}", "Alone.") }],
      ["a new page takes create above it", "Bob", { "Team/New.md": "New.\n" }, "Team/New.md create"],
      ["a creator stores the lists", "Cy", { "Team/New.md": page("owner: Cy\nacl: {write: Cy, create: Cy}") }],
      ["a new parent has lists", "Cy", { "Gap.md": page("owner: Cy\nacl: {write: Cy}") }, "Gap.md admin"],
      ["only the owner deletes", "Bob", { "Solo.md": null }, "Solo.md delete"],
      ["uploading takes its own list", "Bob", { "Solo/a.png": "a" }, "Solo/a.png upload"],
      [
        "Admins change defaults and groups",
        "Boss",
        {
          "gatefold.yml": `${WACKO["gatefold.yml"]}wacko: {default_read_acl: $}\n`,
          "_groups/New.yml": "members: [Ann]\n",
        },
      ],
      [
        "Admins change other settings",
        "Boss",
        { "gatefold.yml": "dialect: wacko\nadmins: [Boss]\n" },
        "gatefold.yml admin",
      ],
      ["an owner changes a group", "Ann", { "_groups/Admins.yml": "members: [Ann]\n" }, "_groups/Admins.yml admin"],
    ],
  ],
  yakibiki: [
    YAKIBIKI,
    [
      ["the level edit writes", "Bob", { "Doc.md": YAKIBIKI["Doc.md"].replace("A doc", "The doc") }],
      ["no level deletes", "Bob", { "Doc.md": null }, "Doc.md delete"],
      [
        "an editor picks another ACL",
        "Bob",
        { "Doc.md": YAKIBIKI["Doc.md"].replace("Team", "Closed") },
        "Doc.md admin",
      ],
      ["the owner retires a page", "Ann", { "Doc.md": YAKIBIKI["Doc.md"].replace("Team", "Closed") }],
      ["the owner renames", "Ann", moving(YAKIBIKI, ["Doc.md", "Paper.md"])],
      ["the role new creates", "Ann", { "New.md": page("owner: Ann\nacl: Team", "![](New/b.png)"), "New/b.png": "b" }],
      ["creating takes the role", "Bob", { "New.md": page("owner: Bob\nacl: Team") }, "New.md create"],
      ["the role acl defines ACLs", "Cy", { "gatefold.yml": yakibikiSettings("read") }],
      ["the role group does not", "Bob", { "gatefold.yml": yakibikiSettings("read") }, "gatefold.yml admin"],
      ["the role group changes groups", "Bob", { "_groups/Staff.yml": "members: [Bob]\n" }],
      [
        "the role acl hands out roles",
        "Cy",
        { "gatefold.yml": yakibikiSettings("none", ", Root: [new]") },
        "gatefold.yml admin",
      ],
      ["the role system does", "Sys", { "gatefold.yml": yakibikiSettings("none", ", Root: [new]") }],
    ],
  ],
};
