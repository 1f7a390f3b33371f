import { type EditorView, WidgetType } from "@codemirror/view";
import { all } from "../../dom.js";
import { Grid } from "./grid.js";

const ROW_HEIGHT_PX = 40;
const grids = new WeakMap<Element, Grid>();

/** Opens the first or the last cell of the table that starts at a position. */
export function enterTable(page: EditorView, start: number, end: "first" | "last"): void {
  const dom = all(".md-table", page.contentDOM).find((each) => page.posAtDOM(each) === start);
  if (dom) grids.get(dom)?.enter(end);
}

export class TableWidget extends WidgetType {
  constructor(private readonly markdown: string) {
    super();
  }

  override get estimatedHeight(): number {
    return this.markdown.split("\n").length * ROW_HEIGHT_PX;
  }

  override eq(other: TableWidget): boolean {
    return other.markdown === this.markdown;
  }

  override toDOM(page: EditorView): HTMLElement {
    const grid = new Grid(page, this.markdown);
    grids.set(grid.dom, grid);
    return grid.dom;
  }

  override updateDOM(dom: HTMLElement): boolean {
    grids.get(dom)?.show(this.markdown);
    return true;
  }

  override destroy(dom: HTMLElement): void {
    grids.get(dom)?.lose();
  }
}
