import { box, heading, note, table } from './dom.js';
import { change, difference, grade, number } from './figures.js';

// The whole run's results at a site, or those of two runs and their difference.
export function movementResults(sites, labels) {
  const section = (groupsOf, firstTitle, countTitle, measureTitle, valueOf, graded) => {
    const names = [...new Set(sites.flatMap(site => Object.keys(groupsOf(site))))];
    const value = (index, name) => valueOf(groupsOf(sites[index])[name] ?? {});
    return (
      names.length > 0 &&
      box(
        'scroll',
        table(
          [
            { title: firstTitle, className: 'text', cell: name => name },
            { title: countTitle, cell: name => number(groupsOf(sites[0])[name]?.count, 0) },
            ...sites.map((site, index) => ({
              title: sites.length > 1 ? `${labels[index]}: ${measureTitle.toLowerCase()}` : measureTitle,
              cell: name => [number(value(index, name)), graded && [' ', grade(value(index, name))]],
            })),
            ...(sites.length > 1 ? [{ title: 'Change', cell: name => change(difference(value(1, name), value(0, name))) }] : []),
          ],
          names,
        ),
      )
    );
  };
  return [
    heading(2, 'Results of the whole run'),
    section(
      site => site.movements,
      'Movement',
      'Vehicles',
      'Time loss, s',
      group => group.timeLossS,
      true,
    ),
    section(
      site => site.waits,
      'Crosswalk',
      'People',
      'Delay, s',
      group => group.delayS,
      false,
    ),
    note('Means of those who got through. Letters are levels of service.'),
  ];
}
