import type { Html } from "../base/html.js";
import { type PageName, pageName } from "../base/paths.js";
import { pageUrl } from "../base/url.js";
import { wordingFrom } from "../base/wording.js";
import { LOCAL_ORIGIN } from "../changes/public-url.js";
import type { EditorAction, PageAction } from "../format/actions.js";
import type { EditRequest, EditResponse } from "../format/editor-protocol.js";
import { type About, type AnswerTo, keyOfQuestion, type QuestionName } from "../format/editor-state.js";
import type { Manifest } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import { isSiteAction } from "../format/site-actions.js";
import type { Say } from "../format/strings.js";
import { Unanswered } from "./errors.js";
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

  actionUrl(action: PageAction | EditorAction, name = this.request.name): string {
    return routeUrl(
      this.manifest.site.basePath,
      isSiteAction(action) || action === "undo" ? `-/${action}` : `-/${action}/*`,
      name,
    );
  }

  /** A fact from the state. The first time, the action is run again from its start, so ask before changing anything. */
  ask<Name extends QuestionName>(name: Name, about: About<Name>): AnswerTo<Name> {
    const key = keyOfQuestion({ name, about });
    if (!Object.hasOwn(this.request.answers, key)) throw new Unanswered({ name, about });
    return this.request.answers[key] as AnswerTo<Name>;
  }

  /** A link that a command's function has made. In a wiki with no `url`, it gets the origin at which the person is. */
  reachable(link: string): string {
    return this.manifest.site.origin ? link : link.replace(LOCAL_ORIGIN, () => this.request.origin);
  }

  page(title: string, content: Html, status = 200): EditResponse {
    return { kind: "page", status, title, html: content.text };
  }
}
