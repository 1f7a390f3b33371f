// Fills in the editor's forms as a browser with no script would.

import { parse } from "parse5";
import { CREW_WIKI, usersFile } from "./files.js";
import { commit, git } from "./git.js";
import { basic } from "./server.js";

/** Ana is in crew. Everyone reads, all who are signed in write, and root is the site's admin. */
export const EDITED_WIKI = {
  ...CREW_WIKI,
  "_users.yml": usersFile("ana", "ben", "cy", "root"),
  "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\nediting: true\n",
  "Home.md": "Welcome.\n",
};

/** A picture of one pixel. */
export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==",
  "base64",
);

const descendants = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)]);
const attribute = (node, name) => node.attrs?.find((each) => each.name === name)?.value;
const textIn = (node) =>
  descendants(node)
    .map((each) => each.value ?? "")
    .join("");

function fieldsIn(form) {
  return descendants(form).flatMap((node) => {
    const [name, type] = [attribute(node, "name"), attribute(node, "type")];
    if (name === undefined || node.tagName === "button" || type === "file") return [];
    if (node.tagName === "textarea") return [[name, textIn(node)]];
    if (node.tagName === "select") {
      const options = descendants(node).filter(({ tagName }) => tagName === "option");
      return [[name, attribute(options.find((each) => attribute(each, "selected") === "") ?? options[0], "value")]];
    }
    const isChoice = type === "checkbox" || type === "radio";
    return isChoice && attribute(node, "checked") === undefined
      ? []
      : [[name, attribute(node, "value") ?? (isChoice ? "on" : "")]];
  });
}

/** Someone at a server. Each answer has the fields of its first form, and `send` posts them with some changes. */
export function visitor(server, name, { isBrowser = false } = {}) {
  // The server closes an idle connection while a test waits for git, and `fetch` would not notice before reusing it.
  const headers = {
    connection: "close",
    ...(name && { authorization: basic(name) }),
    ...(isBrowser && { accept: "text/html" }),
  };
  const read = async (path, response) => {
    const text = await response.text();
    const main = descendants(parse(text)).find(({ tagName }) => tagName === "main");
    const nodes = main ? descendants(main) : [];
    const form = nodes.find(({ tagName }) => tagName === "form");
    const fields = Object.fromEntries(form ? fieldsIn(form) : []);
    return {
      status: response.status,
      location: response.headers.get("location"),
      cookie: response.headers
        .getSetCookie()
        .map((each) => each.split(";")[0])
        .join("; "),
      text,
      fields,
      problem: nodes
        .filter((node) => attribute(node, "role") === "alert")
        .map(textIn)
        .join("\n"),
      preview: /data-preview>(.*?)<\/div><\/section>/s.exec(text)?.[1],
      revisions: [...new Set(Array.from(text.matchAll(/\?revision=(\w+)/g), ([, id]) => id))],
      send: (changes = {}, files = {}) => post(path, { ...fields, ...changes }, files),
    };
  };
  const open = async (path) =>
    read(path, await fetch(server.origin + encodeURI(path), { headers, redirect: "manual" }));
  const post = async (path, fields, files = {}) => {
    const body = new FormData();
    for (const [key, value] of Object.entries(fields)) if (value !== undefined) body.append(key, value);
    for (const [fileName, bytes] of Object.entries(files)) body.append("files", new Blob([bytes]), fileName);
    const options = { method: "POST", body, headers: { ...headers, origin: server.origin }, redirect: "manual" };
    return read(path, await fetch(server.origin + encodeURI(path), options));
  };
  const submit = async (path, changes, files) => (await open(path)).send(changes, files);
  /** `change` is the new text, or makes it from the old. */
  const edit = async (page, change, files) => {
    const form = await open(`/-/edit/${page}`);
    return form.send({ text: typeof change === "string" ? change : change(form.fields.text) }, files);
  };
  return { open, post, submit, edit };
}

/** All that a visitor is shown of a page's past: the list, each revision, and what going back to it would change. */
export async function pastOf({ open }, name) {
  const list = await open(`/-/history/${name}`);
  const answers = [list];
  for (const id of list.revisions) {
    for (const key of ["revision", "revert"]) answers.push(await open(`/-/history/${name}?${key}=${id}`));
  }
  const failed = answers.find(({ status }) => status !== 200);
  if (failed) throw new Error(`the history of ${name} answered ${failed.status}: ${failed.problem}`);
  return answers.map(({ text }) => text).join("");
}

/** The names in an answer from /-/deleted. */
export function deletedIn({ text }) {
  return Array.from(text.matchAll(/<a href="[^"]*\/-\/deleted\?name=([^&]*)/g), ([, name]) => decodeURIComponent(name));
}

/** Has a running server serve another wiki, of the users Ann, Bob and Cy. That is quicker than starting a server. */
export async function replaceWiki(server, folder, settings, files) {
  git(folder, ["rm", "-rq", "."]);
  commit(folder, {
    "gatefold.yml": `editing: true\n${settings}`,
    "_users.yml": usersFile("Ann", "Bob", "Cy"),
    ...files,
  });
  await server.publish(folder);
}
