export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle, by its centre. */
export interface Rectangle extends Point {
  readonly width: number;
  readonly height: number;
}

export function around(all: readonly Rectangle[], margin = 0): Rectangle {
  const span = (centre: 'x' | 'y', extent: 'width' | 'height') => {
    const ends = all.flatMap((each) => [each[centre] - each[extent] / 2, each[centre] + each[extent] / 2]);
    const [low, high] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
    return [(low + high) / 2, high - low + 2 * margin];
  };
  const [[x, width], [y, height]] = [span('x', 'width'), span('y', 'height')];
  return { x, y, width, height };
}
