import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { button, element, svg } from '../dom.js';
import type { Point, Rectangle } from '../geometry.js';

const ZOOM_STEP = 1.25;
const LARGEST = 4;
/** A drawing opens as large as fits, within these scales. Below the first, its text could not be read. */
const [SMALLEST_AT_FIRST, LARGEST_AT_FIRST] = [0.9, 1.3];
/** In pixels. */
const [KEY_STEP, MARGIN] = [60, 30];
const PANS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** A window on a picture. Dragging and the wheel pan it; the buttons, pinching and the wheel with Ctrl zoom it. */
export class Viewport {
  readonly element: HTMLElement;
  private readonly canvas: HTMLElement;
  private readonly behaviour = zoom<HTMLElement, unknown>();
  /** What is to be in view once there is a frame. */
  private wanted: readonly Rectangle[] = [];
  private isOpen = false;

  constructor(
    shapes: readonly SVGElement[],
    private readonly bounds: Rectangle,
    summary: string,
  ) {
    const scene = svg('g', {}, ...shapes);
    this.canvas = element('div', 'canvas', svg('svg', { role: 'img', 'aria-label': summary }, scene));
    const buttons = [
      button('−', () => this.zoomBy(1 / ZOOM_STEP), 'Zoom out'),
      button('+', () => this.zoomBy(ZOOM_STEP), 'Zoom in'),
      button('Fit', () => this.zoomBy(this.fit / this.transform.k), 'Fit the whole drawing'),
    ];
    this.element = element('div', 'figure', this.canvas, element('div', 'bar', ...buttons));
    const { x, y, width, height } = bounds;
    this.behaviour
      .translateExtent([
        [x - width / 2, y - height / 2],
        [x + width / 2, y + height / 2],
      ])
      .filter((event: WheelEvent) => (event.type === 'wheel' ? event.ctrlKey : !event.button))
      .wheelDelta(
        ({ deltaY }: WheelEvent) => -Math.sign(deltaY) * Math.min(Math.abs(deltaY) / 50, Math.log2(ZOOM_STEP)),
      )
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) =>
        scene.setAttribute('transform', `${transform}`),
      );
    select(this.canvas).call(this.behaviour);
    this.canvas.addEventListener('wheel', (event) => this.scroll(event), { passive: false });
    new ResizeObserver(() => this.noteSize()).observe(this.canvas);
  }

  /** Pans no further than it takes to see each place in turn. If not all fit, the later ones win. */
  reveal(places: readonly Rectangle[]): void {
    this.wanted = places;
    if (this.isOpen) for (const place of places) this.panTo(place);
  }

  private panTo(place: Rectangle): void {
    const { clientWidth, clientHeight } = this.canvas;
    const { transform } = this;
    const shift = (centre: number, extent: number, room: number) => {
      const half = Math.min((transform.k * extent) / 2 + MARGIN, room / 2);
      return Math.max(half, Math.min(centre, room - half)) - centre;
    };
    this.panBy({
      x: shift(transform.applyX(place.x), place.width, clientWidth),
      y: shift(transform.applyY(place.y), place.height, clientHeight),
    });
  }

  /** The arrows pan, + and - zoom, and 0 fits. */
  handleKey(event: KeyboardEvent): void {
    const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP, '0': this.fit / this.transform.k }[event.key];
    const pan = PANS[event.key];
    if (pan) this.panBy({ x: pan.x * KEY_STEP, y: pan.y * KEY_STEP });
    else if (factor) this.zoomBy(factor);
    else return;
    event.preventDefault();
  }

  private get transform() {
    return zoomTransform(this.canvas);
  }

  /** The scale at which the whole is seen. */
  private get fit(): number {
    const { clientWidth, clientHeight } = this.canvas;
    return Math.min(clientWidth / this.bounds.width, clientHeight / this.bounds.height, LARGEST_AT_FIRST);
  }

  /** The frame has a size only while it is on show. */
  private noteSize(): void {
    if (this.canvas.clientWidth === 0) return;
    const { behaviour, canvas, wanted } = this;
    behaviour.scaleExtent([Math.min(this.fit, SMALLEST_AT_FIRST), LARGEST]);
    if (!this.isOpen) {
      this.isOpen = true;
      behaviour.transform(select(canvas), zoomIdentity.scale(Math.max(this.fit, SMALLEST_AT_FIRST)));
      if (wanted.length > 0) behaviour.translateTo(select(canvas), wanted[0].x, wanted[0].y);
      this.reveal(wanted);
    }
    this.panBy({ x: 0, y: 0 });
  }

  /** At the drawing's edge, the wheel is left to scroll the page. */
  private scroll(event: WheelEvent): void {
    if (!event.ctrlKey) {
      const before = `${this.transform}`;
      const { deltaX, deltaY } = event;
      this.panBy(event.shiftKey && deltaX === 0 ? { x: -deltaY, y: 0 } : { x: -deltaX, y: -deltaY });
      if (`${this.transform}` === before) return;
    }
    event.preventDefault();
  }

  /** In pixels. */
  private panBy({ x, y }: Point): void {
    const { k } = this.transform;
    this.behaviour.translateBy(select(this.canvas), x / k, y / k);
  }

  private zoomBy(factor: number): void {
    this.behaviour.scaleBy(select(this.canvas), factor);
  }
}
