import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { decodeText } from "../../model/text.js";
import type { Past, PastChange } from "../../policy/past/past.js";
import type { EditContext } from "../edit-context.js";
import { fileLeftBy, logOf } from "../history/log.js";
import type { LogEntry } from "../store/store.js";

/** The commits up to the head, for the review of one save. `restores` is the commit that the save names. */
export function storedPast(context: EditContext, restores?: string): Past {
  return {
    named: restores === undefined ? [] : [restores],
    snapshotAt: (commit) => context.snapshotAt(commit),
    async *changesTo(file, tip = context.commit) {
      for await (const entry of logOf(context, tip, file)) yield changeOf(context, entry, file);
    },
  };
}

function changeOf(context: EditContext, entry: LogEntry, file: FilePath): PastChange {
  const { repository } = context;
  const { id, parents, time } = entry;
  return {
    commit: id,
    parents,
    time: time * 1000,
    fileId: async () => (await fileLeftBy(context, entry, file))?.id,
    async text() {
      const left = await fileLeftBy(context, entry, file);
      await repository.fetchVersions(file, left ? [left] : []);
      const bytes = left && repository.bytesOf(left);
      return (bytes && decodeText(bytes, file, new Report())) ?? "";
    },
    removesFiles: () =>
      repository.cached(`removes ${id}`, async () => {
        const [parent = id] = parents;
        const [before, after] = [await repository.list(parent), await repository.list(id)];
        return [...before.keys()].some((path) => !after.has(path));
      }),
  };
}
