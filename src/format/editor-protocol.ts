// What passes between the worker and the editor, which runs in `serve`'s own process or in a Durable Object.

import type { Identity } from "../acl/membership.js";
import { MEBIBYTE } from "../base/bytes.js";
import type { FilePath, PageName } from "../base/paths.js";
import type { EditorAction } from "./actions.js";
import type { Answers, Question, Task } from "./editor-state.js";
import type { Manifest, Span } from "./manifest.js";

/** The signed-in visitor for whom the editor acts. */
export type Caller = Identity & { readonly id: string; readonly displayName: string; readonly email: string | null };

/** Sent as a line of JSON. The posted form follows, unparsed: the worker has too little CPU time to parse it. */
export type EditRequest = {
  readonly action: EditorAction;
  /** The rest of the path, as it was spelt. Empty for a route that is about no page. */
  readonly name: PageName;
  readonly query: string;
  readonly caller: Caller | null;
  /** False for a bearer token, which only acts for the caller. */
  readonly isInPerson: boolean;
  /** When the worker got the request. It is the same in every round. */
  readonly time: number;
  /** The origin in the browser's address bar, for the links of a wiki that has no `url`. */
  readonly origin: string;
  /** Whether the served build lets the caller create a page somewhere. */
  readonly mayCreate: boolean;
  /** The key for rate limits: a user, or else a network. */
  readonly actor: string;
  /** The form's Content-Type. Null for a GET. */
  readonly formType: string | null;
  /** The form was too long, and only its start follows. */
  readonly isCutShort: boolean;
  /** The served build's rules refuse this form. The editor only says whether it has answered it before. */
  readonly isRefused: boolean;
  /** For `undo`: what the editor said of this person's change. */
  readonly undone: Outcome | null;
  /** What the worker has answered to the editor's questions. */
  readonly answers: Answers;
  /** How many times the answer has been `again`. */
  readonly round: number;
};

/** A commit that the editor made, for the audit trail. */
type CommitEvent = { readonly what: string; readonly page: string; readonly commit: string; readonly change?: string };

/** How to take a commit back. `file` is one that it changed. Undo is offered at the URL `from`, and leads to `to`. */
export type Undo = {
  readonly commit: string;
  readonly file: FilePath;
  readonly page: PageName;
  readonly from: string;
  readonly to: string;
};

/** What a form did, in a sentence. The page that it ends on says so. */
export type Outcome = { readonly text: string; readonly undo?: Undo };

/** The worker does the `tasks` before it answers. What they report is shown above a page's `html`. */
export type EditResponse = {
  readonly committed?: CommitEvent;
  readonly tasks?: readonly Task[];
  readonly outcome?: Outcome;
} & (
  | { readonly kind: "page"; readonly status: number; readonly title: string; readonly html: string }
  | { readonly kind: "moved"; readonly to: string }
  /** An answer that is no page, such as a table to download. */
  | { readonly kind: "file"; readonly text: string; readonly headers: Readonly<Record<string, string>> }
  | { readonly kind: "missing" }
  /**
   * The worker is to send the request again, with its answer to the `question`. With none, the request has used up its
   * calls to the git host, and what they fetched is cached.
   */
  | { readonly kind: "again"; readonly question?: Question }
);

/** After this many, the editor answers with a refusal instead. */
export const MAX_ROUNDS = 20;

/** What a form may hold besides uploads: a page of the largest size twice, with CRLF. */
export const FORM_TEXT_BYTES = 9 * MEBIBYTE;

/** The most text that a Durable Object has room for: reviewing a change takes about 15 times its size. */
export const MAX_CLOUD_TEXT = 4 * MEBIBYTE;

/** One text that outlives a restart of the editor. */
export type EditorNote = { read(): Promise<string | undefined>; write(text: string): Promise<void> };

export type OpenEditor = (
  manifest: Manifest,
  token: string | undefined,
  readSpan: (span: Span) => Promise<Uint8Array>,
  log: (line: string) => void,
  note?: EditorNote,
) => { answer(message: Uint8Array): Promise<EditResponse> };
