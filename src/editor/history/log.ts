import type { FilePath } from "../../base/paths.js";
import type { EditContext } from "../edit-context.js";
import { type FileInfo, LOG_BATCH, type LogEntry } from "../store/store.js";
import { governingFilesAt } from "./readable-revision.js";

/** A place in the log of a file, which starts at `tip`. */
export type LogPosition = { readonly tip: string; readonly file: FilePath; readonly index: number };

export function logBatchAt({ repository, host }: EditContext, { tip, file, index }: LogPosition): Promise<LogEntry[]> {
  const batch = Math.floor(index / LOG_BATCH);
  return repository.cached(`log ${tip} ${batch} ${file}`, () => host.storeFor(file).log(tip, file, batch));
}

/** The commits up to `tip` that changed a file, newest first. */
export async function* logOf(context: EditContext, tip: string, file: FilePath): AsyncGenerator<LogEntry> {
  for (let index = 0; ; index += LOG_BATCH) {
    const batch = await logBatchAt(context, { tip, file, index });
    yield* batch;
    if (batch.length < LOG_BATCH) return;
  }
}

/** A file as a commit of its log left it. Undefined if the commit removed it. */
export async function fileLeftBy(
  context: EditContext,
  commit: LogEntry,
  file: FilePath,
): Promise<FileInfo | undefined> {
  return commit.blob === undefined
    ? (await governingFilesAt(context, commit.id, file)).get(file)
    : (commit.blob ?? undefined);
}
