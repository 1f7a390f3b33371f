// Requests for access, as the state keeps them and as `/-/requests` lists them.

import type { PageName } from "../base/paths.js";

/** After this, a request that has not been granted lapses. */
export const REQUEST_DAYS = 30;

/** `name` is null for someone whom only a provider vouches for. `label` is never a name that they chose themselves. */
export type Asker = { readonly name: string | null; readonly email: string | null; readonly label: string };

/** What an address leads to for one person. */
export type RequestTarget = {
  readonly kind: "page" | "folder" | "file";
  readonly name: PageName;
  readonly title: string;
  /** The folder whose index page this is. Its title may read as if the whole folder were meant. */
  readonly frontPageOf?: PageName;
};

/** A request as one of those who may answer it sees it. Only a site admin sees one that has no `target`. */
export type WaitingRequest = {
  /** Follows from the asker and the address, so that it tells nothing of other requests. */
  readonly id: string;
  readonly asker: Asker;
  /** As it was typed. */
  readonly address: string;
  readonly reason: string;
  readonly made: number;
  readonly target: RequestTarget | null;
};
