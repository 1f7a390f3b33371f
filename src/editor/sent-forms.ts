// A double click, or a reload, sends a form twice. The second gets the first's answer, and changes nothing.

import { digestOf } from "../base/digest.js";
import type { FilePath } from "../base/paths.js";
import type { EditResponse } from "../format/editor-protocol.js";
import type { Tree } from "../model/tree.js";
import type { FormContext } from "./form-context.js";

const REMEMBER_MS = 10 * 60 * 1000;

/** The id that a commit gave each of its files, or null if it removed the file. */
export type WrittenFiles = readonly (readonly [path: FilePath, id: string | null])[];

type SentForm = {
  readonly digest: string;
  readonly time: number;
  readonly written: WrittenFiles;
  readonly answer: EditResponse;
};

/** The last form with which each person made a commit. */
export class SentForms {
  readonly #bySender = new Map<string, SentForm>();

  /** The answer's commit and tasks are left out, so that the worker does not record or do them again. */
  add(context: FormContext, written: WrittenFiles, response: EditResponse): void {
    const time = Date.now();
    for (const [sender, sent] of this.#bySender) if (time - sent.time > REMEMBER_MS) this.#bySender.delete(sender);
    const answer = { ...response, committed: undefined, tasks: undefined };
    this.#bySender.set(senderOf(context), { digest: digestOfForm(context), time, written, answer });
  }

  /** Undefined unless this is their last form, and its files are as it left them. After a revert it must act again. */
  async firstAnswerTo(context: FormContext, head: () => Promise<Tree>): Promise<EditResponse | undefined> {
    const sent = context.request.formType === null ? undefined : this.#bySender.get(senderOf(context));
    if (!sent || Date.now() - sent.time > REMEMBER_MS || sent.digest !== digestOfForm(context)) return undefined;
    const tree = await head();
    return sent.written.every(([path, id]) => (tree.get(path)?.id ?? null) === id) ? sent.answer : undefined;
  }
}

function senderOf({ request }: FormContext): string {
  return JSON.stringify([request.caller?.id, request.actor]);
}

function digestOfForm({ request: { action, name, query }, form }: FormContext): string {
  return digestOf(JSON.stringify([action, name, query, form.digest()]));
}
