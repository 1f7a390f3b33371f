import type { Html } from "../base/html.js";
import { type PageName, pageName } from "../base/paths.js";
import { pageUrl } from "../base/url.js";
import { wordingFrom } from "../base/wording.js";
import type { PageAction } from "../format/actions.js";
import type { EditRequest, EditResponse } from "../format/editor-protocol.js";
import type { Manifest } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import type { Say } from "../format/strings.js";
import type { Form } from "./form.js";

/** One request, without the repository. It is enough to show the form again when the repository cannot be read. */
export class FormContext {
  readonly say: Say;
  readonly query: URLSearchParams;

  constructor(
    readonly request: EditRequest,
    readonly form: Form,
    readonly manifest: Manifest,
  ) {
    this.say = wordingFrom(manifest.strings);
    this.query = new URLSearchParams(request.query);
  }

  pageUrl(name: PageName): string {
    return pageUrl(this.manifest.site.basePath, name);
  }

  homeUrl(): string {
    return this.pageUrl(pageName(""));
  }

  actionUrl(action: PageAction, name = this.request.name): string {
    return routeUrl(this.manifest.site.basePath, `-/${action}/*`, name);
  }

  page(title: string, content: Html, status = 200): EditResponse {
    return { kind: "page", status, title, html: content.text };
  }
}
