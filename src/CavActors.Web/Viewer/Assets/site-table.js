import { box, element, fill, heading, note, table } from './dom.js';
import { change, difference, grade, measures, number, titleOf } from './figures.js';

const mostRows = 100;

// Gives a function that lists the worst sites by any column, or those that match a search.
export function siteTable(panel, siteLink) {
  const [body, count] = [box('scroll tall'), note()];
  const search = element('input', {
    type: 'search',
    id: 'search',
    placeholder: 'Find a site',
    ariaLabel: 'Find a site',
    oninput: () => draw(),
  });
  fill(panel, box('bar', heading(2, 'Ranking'), search), body, count);
  let shown, sort;

  function draw() {
    const { sites, measure, labels, hasSeeds } = shown;
    const columns = [
      siteColumn(siteLink, hasSeeds),
      ...(labels ? comparisonColumns(measures[measure], labels) : levelColumns(measure)),
    ];
    const sorted = columns.find(column => column.id === sort.id);
    const words = search.value.toLowerCase();
    const rows = sites
      .filter(site => `${site.id} ${site.name ?? ''}`.toLowerCase().includes(words))
      .map(site => [sorted.value(site), site])
      .sort(([one], [other]) => (one == null) - (other == null) || sort.sign * (sorted.compare?.(one, other) ?? one - other))
      .map(([, site]) => site);
    const sortBy = column => {
      sort = { id: column.id, sign: column === sorted ? -sort.sign : column.compare ? 1 : -1 };
      draw();
    };
    fill(
      body,
      table(
        columns.map(column => ({
          ...column,
          title: element('button', { onclick: () => sortBy(column) }, column.title),
          order: column !== sorted ? null : sort.sign < 0 ? 'descending' : 'ascending',
        })),
        rows.slice(0, mostRows),
      ),
    );
    fill(count, rows.length > mostRows ? `The first ${mostRows} of ${number(rows.length, 0)}. ` : '', 'Click a heading to sort.');
  }

  return (sites, measure, labels, hasSeeds) => {
    if (shown?.measure !== measure) sort = { id: labels ? 'change' : measure, sign: -1 };
    shown = { sites, measure, labels, hasSeeds };
    draw();
  };
}

const siteColumn = (siteLink, hasSeeds) => ({
  id: 'site',
  title: 'Site',
  className: 'text',
  value: site => site.id,
  compare: new Intl.Collator('en', { numeric: true }).compare,
  cell: site => [
    element('a', { href: siteLink(site) }, hasSeeds ? `${site.id}, seed ${site.seed}` : site.id),
    site.name && note(site.name),
  ],
});

function columnOf(id, title, measure, figuresOf) {
  const value = site => measure.of(figuresOf(site));
  return {
    id,
    title,
    value,
    cell: site => [number(value(site), measure.decimals), measure === measures.loss && [' ', grade(value(site))]],
  };
}

const levelColumns = chosen =>
  Object.entries(measures).map(([name, measure], index) => ({
    ...columnOf(name, titleOf(measure), measure, site => site.figures),
    className: index < 3 || name === chosen ? '' : 'wide',
  }));

function comparisonColumns(measure, labels) {
  const value = site => difference(measure.of(site.other?.figures), measure.of(site.figures));
  return [
    columnOf('first', labels[0], measure, site => site.figures),
    columnOf('second', labels[1], measure, site => site.other?.figures),
    {
      id: 'change',
      title: `Change in ${titleOf(measure).toLowerCase()}`,
      value,
      cell: site => change(value(site), measure.decimals),
    },
  ];
}
