// What a browser remembers while it is away at a provider.

import { decodeOrKeep } from "../../../src/base/url.js";
import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import type { RequestContext } from "../../context.js";
import { safeNext } from "../../request-path.js";
import { Cookie } from "../cookie.js";
import { SignedCookie } from "../signed-cookie.js";
import type { CodeFlow } from "./flow.js";

/** With the rest of the flow, this fits the 4,096 bytes that a browser keeps of a cookie. */
export const MAX_NEXT_LENGTH = 2000;
const FLOW_SECONDS = 15 * 60;
/** About eight usual flows. nginx refuses a request whose cookies pass 8 KiB. */
const MAX_FLOW_BYTES = 5000;
const DESTINATION = { seconds: 24 * 60 * 60, maxLength: 300 };

/** `next` is where to go afterwards. */
export type PendingSignIn = CodeFlow & { readonly next: string };

export class FlowCookies {
  /** Where the latest sign-in was to lead. It outlasts the flow, so that starting again still leads there. */
  readonly #destination: Cookie;

  constructor(
    private readonly context: RequestContext,
    private readonly provider: ProviderEntry,
  ) {
    this.#destination = new Cookie(`flow-${provider.id}`);
  }

  /** The cookies to set. The oldest flows make room for this one. */
  async remember(flow: PendingSignIn): Promise<string[]> {
    const { context } = this;
    const added = await this.#cookieFor(flow.state).issue(context, flow, FLOW_SECONDS);
    let bytes = added.length;
    const dropped = this.#newestFirst().filter((cookie) => {
      bytes += cookie.read(context)?.length ?? 0;
      return bytes > MAX_FLOW_BYTES;
    });
    const next = encodeURIComponent(flow.next);
    const destination = next.length > DESTINATION.maxLength ? "" : next;
    return [
      added,
      this.#destination.set(context, destination, DESTINATION.seconds),
      ...dropped.map((cookie) => cookie.clear(context)),
    ];
  }

  /** Null unless this browser began the flow, and did so recently. */
  async recall(state: string): Promise<PendingSignIn | null> {
    const flow = await this.#cookieFor(state).verify(this.context);
    return flow?.state === state ? flow : null;
  }

  /** The cookies to set. */
  forget({ state }: CodeFlow): string[] {
    return [this.#cookieFor(state), this.#destination].map((cookie) => cookie.clear(this.context));
  }

  async lastDestination(): Promise<string> {
    const { context } = this;
    const flow = await this.#newestFirst()[0]?.verify(context);
    return flow?.next ?? safeNext(decodeOrKeep(this.#destination.read(context) ?? ""), context.site.basePath);
  }

  #newestFirst(): SignedCookie<PendingSignIn>[] {
    return this.#destination
      .suffixes(this.context)
      .map((suffix) => this.#cookieFor(suffix))
      .reverse();
  }

  /** Each flow's cookie has its own name and key, so that two tabs, or two providers, cannot spoil or complete each other's. */
  #cookieFor(state: string): SignedCookie<PendingSignIn> {
    return new SignedCookie(`flow-${this.provider.id}.${state.replace(/\W/g, "").slice(0, 8)}`);
  }
}
