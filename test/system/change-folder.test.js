import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileOf } from "../../dist/model/tree.js";
import { changeFolder } from "../../dist/system/change-folder.js";
import { readFiles, writeFiles } from "../support/files.js";

const overlay = (files) =>
  new Map(Object.entries(files).map(([path, text]) => [path, text === null ? null : fileOf(Buffer.from(text))]));
const textsIn = (folder) =>
  Object.fromEntries(Object.entries(readFiles(folder)).map(([path, bytes]) => [path, String(bytes)]));

test("files are replaced, deleted and made in new folders, and no lock stays", async () => {
  const folder = writeFiles({ a: "old", b: "old" });
  await changeFolder(folder, () => ({ files: overlay({ a: "new", b: null, "c/d": "new" }) }));
  assert.equal(textsIn(folder), { a: "new", "c/d": "new" });
});

test("if a file cannot be written, the others are put back, but not the urgent ones", async () => {
  const folder = writeFiles({ users: "old", a: "old", b: "old", "folder/x": "old" });
  const change = {
    urgent: overlay({ users: "disabled" }),
    files: overlay({ users: "deleted", a: "new", b: null, c: "new", folder: "new" }),
  };
  assert.is(await changeFolder(folder, () => change).catch((error) => error.code), "EISDIR");
  assert.equal(textsIn(folder), { a: "old", b: "old", "folder/x": "old", users: "disabled" });
});

test("a change waits for another, and then reads what that wrote", async () => {
  const folder = writeFiles({ log: "" });
  const append = (text) =>
    changeFolder(folder, async (source) => ({ files: overlay({ log: source.read("log") + text }) }));
  await Promise.all([append("a"), append("b")]);
  assert.equal(textsIn(folder), { log: "ab" });
});

test.run();
