// The services whose players are known, such as YouTube.

/** How a service's pages are spelt, without scheme or `www.`, and the players of such a page, best first. */
type Service = { readonly page: RegExp; players(id: string, url: URL): readonly string[] };

const SERVICES: readonly Service[] = [
  {
    page: /^(?:youtu\.be\/|(?:m\.|music\.)?youtube(?:-nocookie)?\.com\/(?:embed\/|shorts\/|live\/|v\/|watch\/?\?(?:.*&)?v=))([\w-]+)/,
    players: (id, url) => youTube(id + youTubeQuery(url)),
  },
  { page: /^youtube\.com\/playlist\?(?:.*&)?list=([\w-]+)/, players: (id) => youTube(`videoseries?list=${id}`) },
  {
    page: /^(?:player\.)?vimeo\.com\/(?:video\/|channels\/[\w-]+\/)?(\d+(?:\/[\da-f]+|\?h=[\da-f]+)?)/,
    players: (id, { hash }) => [`player.vimeo.com/video/${id.replace("/", "?h=")}${hash}`],
  },
  { page: /^loom\.com\/(?:share|embed)\/([\w-]+)/, players: (id) => [`www.loom.com/embed/${id}`] },
  {
    page: /^(?:dailymotion\.com\/video|dai\.ly)\/(\w+)/,
    players: (id) => [`geo.dailymotion.com/player.html?video=${id}`],
  },
  {
    page: /^bilibili\.com\/video\/(BV\w+)/,
    players: (id) => [`player.bilibili.com/player.html?bvid=${id}&autoplay=0`],
  },
  { page: /^[\w-]+\.wistia\.com\/medias\/(\w+)$/, players: (id) => [`fast.wistia.net/embed/iframe/${id}`] },
  {
    page: /^open\.spotify\.com\/((?:track|album|playlist|episode|show)\/\w+)/,
    players: (id) => [`open.spotify.com/embed/${id}`],
  },
  {
    page: /^(?:twitter|x)\.com\/\w+\/status\/(\d+)/,
    players: (id) => [`platform.twitter.com/embed/Tweet.html?id=${id}`],
  },
];

/** Whether an address is a page of a service whose player is known, such as a video on YouTube. */
export function hasPlayer(address: string): boolean {
  const url = webUrl(address);
  return url !== null && knownPlayers(url).length > 0;
}

/** A frame is always asked for over HTTPS. */
export function webUrl(address: string): URL | null {
  const secure = address.trim().replace(/^(?:http:)?\/\//i, "https://");
  return /^https:/i.test(secure) && URL.canParse(secure) ? new URL(secure) : null;
}

export function knownPlayers(url: URL): URL[] {
  const bare = url.host.replace(/^www\./, "") + url.pathname + url.search;
  return SERVICES.flatMap(({ page, players }) => {
    const id = page.exec(bare)?.[1];
    return id === undefined ? [] : players(id, url).map((player) => new URL(`https://${player}`));
  });
}

function youTube(path: string): string[] {
  return ["www.youtube.com", "www.youtube-nocookie.com"].map((host) => `${host}/embed/${path}`);
}

/** A page's `t=1m30s` is its player's `start=90`. */
function youTubeQuery({ searchParams }: URL): string {
  const time = searchParams.get("t") ?? searchParams.get("start") ?? "";
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d{1,3})h)?(?:(\d{1,5})m)?(?:(\d{1,7})s?)?$/.exec(time) ?? [];
  const start = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  const list = searchParams.get("list");
  const query = new URLSearchParams({ ...(start > 0 && { start: String(start) }), ...(list && { list }) }).toString();
  return query && `?${query}`;
}
