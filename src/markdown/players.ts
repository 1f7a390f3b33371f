// Other sites' players. A page frames one only if the setting `embeds` lists its host.

import { type Html, html } from "../base/html.js";
import { knownPlayers, webUrl } from "../base/player-services.js";
import type { WriteContext } from "./syntax.js";

export type Embed = {
  readonly address: string;
  /** The player's title and the link's text. Without one, the address serves. */
  readonly label?: string;
  readonly width?: string;
  readonly height?: string;
};

/** A player if `embeds` lists its host, else a link. A token's writer can return the result as it is. */
export function playerOrLink(embed: Embed, context: WriteContext): Html {
  const { holes, line } = context;
  const player = playerFor(embed, context);
  if (player) return holes.element(player);
  const address = holes.address({ attribute: "href", value: embed.address, wiki: false, line, newlyRead: "an embed" });
  return html`<a${address}>${embed.label || embed.address}</a>`;
}

/** Null unless `embeds` lists the host. An address of no known service is framed as it is. */
export function playerFor(
  { address, label, width, height }: Embed,
  { options, omissions, line }: Pick<WriteContext, "options" | "omissions" | "line">,
): Html | null {
  const url = webUrl(address);
  if (!url) return null;
  const known = knownPlayers(url);
  // The address of a player keeps its author's parameters.
  const isPlayer =
    known.length === 0 || known.some(({ host, pathname }) => host + pathname === url.host + url.pathname);
  const players = isPlayer ? [url, ...known] : known;
  const player = players.find(({ host }) => options.embeds.includes(host));
  if (!player) {
    omissions.add({ kind: "player", name: (players[0] ?? url).host, line });
    return null;
  }
  const size = Object.entries({ width, height }).map(([side, amount = ""]) =>
    /^\d{1,5}(%|px)?$/.test(amount) ? html` ${side}="${amount.replace("px", "")}"` : null,
  );
  // Players refuse to play without the wiki's origin. They are not told the page's name, and cannot navigate it.
  return html`<iframe class="player" src="${player.href}" title="${label || player.host}"${size} loading="lazy"${" "}
    referrerpolicy="strict-origin" allow="fullscreen; picture-in-picture; encrypted-media"${" "}
    sandbox="allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox"></iframe>`;
}
