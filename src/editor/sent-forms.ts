// A double click, or a reload, sends a form twice. The second gets the first's answer, and changes nothing.

import { printable } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import type { FilePath } from "../base/paths.js";
import type { EditResponse } from "../format/editor-protocol.js";
import type { Tree } from "../model/tree.js";
import type { FormContext } from "./form-context.js";
import type { EditorHost } from "./host.js";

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
  #bySender: Map<string, SentForm> | undefined;

  constructor(private readonly host: Pick<EditorHost, "note" | "log">) {}

  /** The answer's commit and tasks are left out, so that the worker does not record or do them again. */
  async add(context: FormContext, written: WrittenFiles, response: EditResponse): Promise<void> {
    const recent = await this.#recent();
    const answer = { ...response, committed: undefined, tasks: undefined };
    recent.set(senderOf(context), { digest: digestOfForm(context), time: Date.now(), written, answer });
    // A page may show a secret, such as an invitation, which must not be stored.
    const redirects = [...recent].filter(([, { answer }]) => answer.kind === "moved");
    await this.host.note?.write(JSON.stringify(redirects)).catch((error: unknown) => this.#report(error));
  }

  /** Undefined unless this is their last form, and its files are as it left them. After a revert it must act again. */
  async firstAnswerTo(context: FormContext, head: () => Promise<Tree>): Promise<EditResponse | undefined> {
    const sent = context.request.formType === null ? undefined : (await this.#recent()).get(senderOf(context));
    if (!sent || sent.digest !== digestOfForm(context)) return undefined;
    // Whoever has lost the right is not shown an invitation or a share link again.
    if (context.request.isRefused && sent.answer.kind !== "moved") return undefined;
    const tree = await head();
    return sent.written.every(([path, id]) => (tree.get(path)?.id ?? null) === id) ? sent.answer : undefined;
  }

  async #recent(): Promise<Map<string, SentForm>> {
    const stored = this.#bySender
      ? undefined
      : await this.host.note?.read().catch((error: unknown) => this.#report(error));
    this.#bySender ??= new Map<string, SentForm>(JSON.parse(stored ?? "[]"));
    for (const [sender, { time }] of this.#bySender) if (Date.now() - time > REMEMBER_MS) this.#bySender.delete(sender);
    return this.#bySender;
  }

  /** No save fails for want of the note. */
  #report(error: unknown): undefined {
    this.host.log(`The editor cannot keep its note of the last forms: ${printable(String(error))}`);
  }
}

/** A token is not given its user's answer, nor the Undo in it. */
function senderOf({ request }: FormContext): string {
  return JSON.stringify([request.caller?.id, request.actor, request.isInPerson]);
}

function digestOfForm({ request: { action, name, query }, form }: FormContext): string {
  return digestOf(JSON.stringify([action, name, query, form.digest()]));
}
