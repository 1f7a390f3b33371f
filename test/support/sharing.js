// A company's wiki, and the Share page as someone with no script uses it.
import { parse } from "parse5";
import { PNG } from "./editor.js";
import { page, usersFile } from "./files.js";

const PEOPLE = { emma: "Emma Ito", ravi: "Ravi Shah", sam: "Sam Núñez", hana: "Hana Berg", root: "Root" };

/** Emma manages eng/, and Ravi works there. Sam is in sales, and Hana in hr. */
export const COMPANY = {
  "gatefold.yml": "admins: [root]\nacl: {read: signed-in, write: signed-in}\nediting: true\n",
  "_users.yml": Object.entries(PEOPLE)
    .map(([name, full]) => usersFile(name).replace("{", `{name: ${full}, emails: [${name}@example.com], `))
    .join(""),
  "_groups/eng.yml": "members: [emma, ravi]\n",
  "_groups/sales.yml": "members: [sam]\n",
  "_groups/hr.yml": "members: [hana]\n",
  "Home.md": "Welcome.\n",
  "eng/_acl.yml": "read: [eng]\nwrite: [eng]\nadmin: [emma]\n",
  "eng/Plan.md": "The plan.\n\n![Diagram](diagram.png)\n",
  "eng/diagram.png": PNG,
  "eng/Oncall.md": "Who is on call.\n",
  "eng/Notes.md": page("owner: ravi", "Ravi's notes."),
  "hr/_acl.yml": "read: [hr]\n",
  "hr/Pay.md": "Salaries.\n",
};

const textIn = (node) =>
  node.value ?? (node.childNodes ?? []).map(textIn).join(/^(ul|li|div|form|section)$/.test(node.tagName) ? " " : "");
const all = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...all(child)]);
const hasClass = (name) => (node) =>
  node.attrs?.some((each) => each.name === "class" && each.value.split(" ").includes(name));

/** The words of each element of a class, such as `holder` or `effects`. */
export function wordsOf({ text }, className) {
  return all(parse(text))
    .filter(hasClass(className))
    .map((node) => textIn(node).replace(/\s+/g, " ").trim());
}

/** Whether an answer is the page that asks to confirm. */
export const asks = ({ fields }) => fields["access-seen"] !== undefined;

/** Presses Confirm on the page that asks, with its box ticked if it has one. */
export function confirm(question) {
  if (!asks(question)) throw new Error(`nothing was asked: ${question.status} ${question.problem}`);
  return question.send({ "access-sure": "on" });
}

/** Opens the share link that an answer shows. */
export async function cookieOfLink(server, { text }) {
  const { pathname } = new URL(/name="link" value="([^"]+)"/.exec(text)[1]);
  return (await server.request(pathname)).headers["set-cookie"][0].split(";")[0];
}
