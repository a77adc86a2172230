import { comparisonChoice, labelOf } from './compare.js';
import { box, choice, element, fill, heading, note } from './dom.js';
import { change, difference, grade, measures, number, titleOf } from './figures.js';
import { link, load, remember } from './links.js';
import { cityMap } from './map.js';
import { siteTable } from './site-table.js';

const refreshMs = 5000;

export async function showCity(view, values) {
  const loadBoth = () => Promise.all([values.run, values.with].map(run => run && load('city', { run }, view.leaving)));
  let [{ runs }, [city, other]] = await Promise.all([load('runs', {}, view.leaving), loadBoth()]);
  if (!city) throw new Error('The link names no run.');
  const labels = [values.run, values.with].map(selection => labelOf(runs, selection));
  let measure = Object.hasOwn(measures, values.measure) ? values.measure : 'loss';
  const siteLink = site =>
    link('site', { run: values.run, site: site.id, seed: city.seeds > 1 ? site.seed : null, with: site.other && values.with });
  const [summary, mapPanel, tablePanel] = [box(''), box(''), box('panel')];
  const measureChoice = choice(
    'measure',
    'Colour by',
    Object.entries(measures).map(([name, each]) => [name, each.title]),
    measure,
    name => {
      remember({ measure: (measure = name) });
      draw();
    },
  );
  const linked = city.sites.find(site => site.isLinked);
  const networkLink = linked && element('a', { href: link('network', { run: values.run, site: linked.id }) }, 'Watch the network');
  view.trail([labels[0]]);
  fill(
    view.main,
    box('bar', heading(1, other ? `${labels[0]} → ${labels[1]}` : labels[0]), networkLink, comparisonChoice(runs, values)),
    summary,
    box('panels', box('panel', box('bar', heading(2, other ? 'Change by site' : 'Sites'), measureChoice), mapPanel), tablePanel),
  );
  const drawMap = cityMap(mapPanel, view.leaving, site => (location.hash = siteLink(site)));
  const drawTable = siteTable(tablePanel, siteLink);

  function draw() {
    const sites = pairUp(city, other);
    fill(summary, notesOn(city, other, sites, labels), tiles(city.figures, other));
    drawMap(sites, measures[measure], other && labels[1], city.unplaced);
    drawTable(sites, measure, other && labels, city.seeds > 1);
  }

  function follow() {
    draw();
    if (city.status === 'unfinished' || other?.status === 'unfinished') {
      setTimeout(
        () =>
          loadBoth()
            .then(both => ([city, other] = both))
            .then(follow, view.complain),
        refreshMs,
      );
    }
  }

  follow();
}

// Seeds tell sites apart only where a run has several.
function pairUp(city, other) {
  const keyOf = site => (city.seeds > 1 || other?.seeds > 1 ? `${site.seed} ${site.id}` : site.id);
  const others = new Map(other?.sites.map(site => [keyOf(site), site]));
  return city.sites.map(site => ({ ...site, other: others.get(keyOf(site)) }));
}

function notesOn(city, other, sites, labels) {
  const paired = sites.filter(site => site.other);
  return [
    [city, other].map(
      (run, index) =>
        run && [
          run.fork &&
            note(`${labels[index]} equals ${run.fork.run} up to ${run.fork.atS} s, and has other control from then on.`),
          run.status !== 'finished' &&
            note(`${labels[index]} is ${run.status}: its figures are of the sites that have finished.`),
          run.figures?.vehiclesUnserved > 0 &&
            element(
              'p',
              { className: 'problem' },
              `${labels[index]} does not serve its demand: ${number(run.figures.vehiclesUnserved, 0)} vehicles were left after a long delay.`,
            ),
          run.figures?.violations > 0 &&
            element('p', { className: 'problem' }, `${labels[index]} had ${run.figures.violations} safety violations.`),
        ],
    ),
    other &&
      paired.length < Math.max(sites.length, other.sites.length) &&
      note(`Only ${number(paired.length, 0)} sites are in both runs, so their totals are not of the same sites.`),
    paired.some(site => site.seed !== site.other.seed) && note('The seeds differ, so the runs had different arrivals.'),
  ];
}

const tiles = (figures, other) =>
  box(
    'tiles',
    Object.entries(measures).map(([name, measure]) => {
      const figure = each => [number(measure.of(each), measure.decimals), ' ', name === 'loss' && grade(measure.of(each))];
      return box(
        'panel',
        note(titleOf(measure)),
        element('strong', {}, figure(figures), other && [' → ', figure(other.figures)]),
        other && change(difference(measure.of(other.figures), measure.of(figures)), measure.decimals),
      );
    }),
  );
