import { choice } from './dom.js';
import { hereWith, selectionsOf } from './links.js';

// The list from which a second run is laid beside the first.
export function comparisonChoice(runs, values) {
  const others = runs
    .filter(run => run.status !== 'damaged')
    .flatMap(selectionsOf)
    .filter(([selection]) => selection !== values.run);
  return (
    others.length > 0 &&
    choice('with', 'Compare with', [['', 'nothing'], ...others], values.with ?? '', selection => {
      location.hash = hereWith({ with: selection });
    })
  );
}

export const labelOf = (runs, selection) => runs.flatMap(selectionsOf).find(([each]) => each === selection)?.[1] ?? selection;
