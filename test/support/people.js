// A company's wiki, and the forms of /-/people.
import { page, usersFile } from "./files.js";
import { git } from "./git.js";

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
