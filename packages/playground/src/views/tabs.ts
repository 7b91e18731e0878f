import { byId } from '../dom.js';
import type { View } from './view.js';

const MOVES: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Shows one of the views at a time. */
export class Tabs {
  selected: View;

  constructor(
    private readonly views: readonly View[],
    onSelect: (view: View) => void,
  ) {
    this.selected = views[0];
    this.select(views[0]);
    for (const [at, view] of views.entries()) {
      tabOf(view).onclick = ({ detail: clicks }) => {
        this.select(view);
        onSelect(view);
        // After a click of the mouse, the arrow keys belong to the view, and not to the row of tabs.
        if (clicks > 0) byId(view.id).focus({ preventScroll: true });
      };
      tabOf(view).onkeydown = (event) => {
        const { key } = event;
        if (!MOVES[key]) return;
        event.preventDefault();
        const neighbour = tabOf(views[(at + MOVES[key] + views.length) % views.length]);
        neighbour.focus();
        neighbour.click();
      };
    }
  }

  select(chosen: View): void {
    this.selected = chosen;
    for (const view of this.views) {
      tabOf(view).ariaSelected = String(view === chosen);
      tabOf(view).tabIndex = view === chosen ? 0 : -1;
      byId(view.id).hidden = view !== chosen;
    }
  }
}

const tabOf = ({ id }: View) => byId(`${id}-tab`);
