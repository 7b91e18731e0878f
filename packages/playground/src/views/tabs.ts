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
      tabOf(view).onclick = () => {
        this.select(view);
        onSelect(view);
      };
      tabOf(view).onkeydown = ({ key }) => {
        if (!MOVES[key]) return;
        const neighbour = tabOf(views[(at + MOVES[key] + views.length) % views.length]);
        neighbour.focus();
        neighbour.click();
      };
    }
  }

  private select(chosen: View): void {
    this.selected = chosen;
    for (const view of this.views) {
      tabOf(view).ariaSelected = String(view === chosen);
      tabOf(view).tabIndex = view === chosen ? 0 : -1;
      byId(view.id).hidden = view !== chosen;
    }
  }
}

const tabOf = ({ id }: View) => byId(`${id}-tab`);
