// A company's wiki, and the forms of /-/people.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { visitor } from "./editor.js";
import { page, usersFile } from "./files.js";
import { git, repository } from "./git.js";
import { basic, serve } from "./server.js";

/** root is the only admin, through a group. cy owns crew, and is not in it. */
export const COMPANY = {
  "gatefold.yml": "admins: [admins]\nediting: true\ntimezone: Europe/Berlin\naudit: {reads: true}\n",
  "_users.yml": `${usersFile("ana", "ben", "cy", "di", "ed", "root")}zoe: {name: Zoë Müller, emails: [zoe@example.com]}\n`,
  "_groups/admins.yml": "members: [root]\n",
  "_groups/crew.yml": "members: [ana] # kept\nowners: [cy]\n",
  "_groups/hr.yml": "- di\n",
  "Home.md": "Welcome.\n",
  "Plan.md": page("acl: [crew]", "The plan."),
  "Pay.md": page("acl: [hr]", "The pay."),
};

/** Serves the company's wiki, with more lines of `_users.yml` and more files. */
export async function serveCompany(users, files = {}) {
  const server = await serve(repository({ ...COMPANY, "_users.yml": COMPANY["_users.yml"] + users, ...files }));
  const [root, cy] = ["root", "cy"].map((name) => visitor(server, name));
  return {
    server,
    root,
    cy,
    stored: (path) => readFileSync(join(server.input, path), "utf8"),
    head: () => git(server.input, ["rev-parse", "HEAD"]),
    reads: (path, name, password) => server.status(path, { headers: { authorization: basic(name, password) } }),
    listed: async (query) => rowsOf(await root.open(`/-/people?${query}`)),
  };
}

/** Posts a form, and confirms it if it asks. */
export async function confirmed({ post }, query, fields, files) {
  const answer = await post(`/-/people${query}`, fields, files);
  return answer.fields["access-seen"] || answer.fields.sure ? answer.send({ "access-sure": "on" }) : answer;
}

/** The paths of the invitations that a page shows. */
export const invitationsIn = ({ text }) =>
  Array.from(text.matchAll(/[">]http:..[^/]+([^"<]*invite=\w+)/g), ([, path]) => path);

export const lastCommit = (folder) => git(folder, ["log", "-1", "--format=%an: %s"]);

/** The text of each row of a page's tables. */
export const rowsOf = ({ text }) =>
  Array.from(text.matchAll(/<tr><td data-label.*?<\/tr>/gs), ([row]) =>
    row
      .replace(/<[^>]+>/g, " ")
      .replace(/\s+/g, " ")
      .trim(),
  );
