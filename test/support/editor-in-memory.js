// The editor with no server, git or rebuild, for tests that send it hundreds of forms.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { blobId } from "../../dist/base/digest.js";
import { EditorService } from "../../dist/editor/service.js";
import { keyOfQuestion } from "../../dist/format/editor-state.js";
import { fileOf } from "../../dist/model/tree.js";
import { build } from "../../dist/publish/build.js";
import { temporaryFolder, writeFiles } from "./files.js";

const commitId = (number) => String(number).padStart(40, "0");
const stored = (bytes) => fileOf(bytes, blobId(bytes, commitId(0)));

export async function manifestOf(files) {
  const output = temporaryFolder();
  await build({ input: writeFiles(files), output, state: temporaryFolder() });
  return JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));
}

/** `manifest` is served throughout. The editor allows what both it and the last commit do, so give it one that allows all. */
export function editorInMemory(manifest, files) {
  const trees = [new Map(Object.entries(files).map(([path, text]) => [path, stored(Buffer.from(text))]))];
  const store = {
    head: async () => commitId(trees.length - 1),
    list: async (commit) => trees[Number(commit)],
    async *read(ids) {
      for (const { id, read } of trees.at(-1).values()) if (ids.includes(id)) yield [id, read()];
    },
    log: async () => [],
    async commit({ writes }) {
      const tree = new Map(trees.at(-1));
      for (const { kind, path, bytes } of writes) {
        if (kind === "remove") tree.delete(path);
        else tree.set(path, stored(bytes));
      }
      return commitId(trees.push(tree) - 1);
    },
  };
  const service = new EditorService({
    manifest: () => manifest,
    storeFor: () => store,
    publish: async () => true,
    maxTextBytes: Infinity,
    log() {},
  });
  let sent = 0;

  /** With `fields` it is a POST. `waiting` are the requests for access. */
  async function send(user, { action, name = "", query = "", fields, waiting = [] }) {
    const request = {
      action,
      name,
      query,
      caller: { id: user, name: user, displayName: user, email: null, emails: [], trusted: false },
      isInPerson: true,
      time: Date.now(),
      // Each form comes from another sender, so that none is over the rate limit or taken for a double click.
      actor: String(sent++),
      formType: fields ? "application/x-www-form-urlencoded" : null,
      answers: { [keyOfQuestion({ name: "waitingRequests", about: null })]: waiting },
      round: 0,
    };
    const answer = await service.answer(Buffer.from(`${JSON.stringify(request)}\n${new URLSearchParams(fields)}`));
    return { ...answer, text: answer.html ?? "" };
  }
  return { send, tree: () => trees.at(-1) };
}
