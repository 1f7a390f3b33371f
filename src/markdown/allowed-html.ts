// What raw HTML may hold: all that GitHub allows and that has an effect outside a form, and a little more.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// No element here changes how a parser reads its content, so the output parses back to the same tree.
export const ELEMENTS = words(`
  a abbr address audio b bdi bdo blockquote br caption center cite code col colgroup dd del details dfn div dl dt em figcaption
  figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p picture pre q rp rt ruby s samp section small source span strike
  strong sub summary sup table tbody td tfoot th thead time tr track tt u ul var video wbr`);
export const VOID_ELEMENTS = words("br col hr img input source track wbr");
export const DROPPED_WITH_CONTENT = words("script style template noscript iframe noembed noframes");
/** Elements that show another document, and the attribute with its address. Each becomes a player or a link. */
export const FRAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({ iframe: "src", embed: "src", object: "data" }),
);

const ATTRIBUTES = words(`
  abbr accept accept-charset accesskey align alt aria-describedby aria-hidden aria-label aria-labelledby axis border
  cellpadding cellspacing char charoff charset checked clear color cols colspan compact controls coords datetime default
  dir disabled enctype for frame headers height hreflang hspace id ismap itemprop itemscope itemtype kind label lang
  loading loop maxlength media method multiple muted nohref noshade nowrap open playsinline preload progress prompt
  readonly rel rev reversed role rows rowspan rules scope selected shape size sizes span srclang start summary tabindex
  title type usemap valign value vspace width`);
/** Only what the Markdown itself can produce, so that raw HTML cannot pass for the theme's own controls. */
const CLASS =
  /^(callout|callout-[a-z]+|footnote-[a-z]+|footnotes(-sep|-list)?|task|tag|tab|tab-set|titled-code|steps|inline-badge|placeholder|language-\S+)$/;

/** The attributes that hold addresses, and the elements that may have each. */
const ADDRESSES = {
  href: words("a"),
  src: words("img audio video source track"),
  srcset: words("img source"),
  poster: words("video"),
  longdesc: words("img"),
  cite: words("blockquote del ins q"),
};

export type AddressAttribute = keyof typeof ADDRESSES;

export function isAllowedElement(tag: string): boolean {
  return ELEMENTS.has(tag);
}

export function holdsAddress(tag: string, name: string): name is AddressAttribute {
  return Object.hasOwn(ADDRESSES, name) && ADDRESSES[name as AddressAttribute].has(tag);
}

export function isAllowedAttribute(tag: string, name: string, value: string): boolean {
  if (name === "class") return value.split(" ").every((word) => CLASS.test(word));
  // A picture's name would shadow a property of `document`.
  return ATTRIBUTES.has(name) || (name === "name" && tag !== "img");
}
