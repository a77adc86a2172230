import { box, chartIn, fill, key, note } from './dom.js';
import { difference, grades, measures, number, scale, titleOf } from './figures.js';

const changeScale = ['#2166ac', '#92c5de', '#e3e3e3', '#f4a582', '#b2182b'];
const unknownColour = '#ffffff';
const mostLabelledSites = 40;
const marginPx = 34;

// Gives a function that draws sites as points, coloured by a measure or by its change.
export function cityMap(panel, leaving, open) {
  const [canvas, legend] = [box('map'), box('')];
  fill(panel, canvas, legend);
  let shown = [];
  const chart = chartIn(canvas, leaving, () => shown.length && chart.setOption(axesFor(shown, chart)));
  chart.on('click', event => open(shown[event.value[2]]));

  return (sites, measure, otherLabel, unplaced) => {
    shown = sites;
    const valueOf = site =>
      otherLabel ? difference(measure.of(site.other?.figures), measure.of(site.figures)) : measure.of(site.figures);
    const bands = otherLabel ? bandsOfChange(measure) : bandsOfLevel(measure);
    const groups = [{ colour: unknownColour, label: 'no figure', points: [] }, ...bands.map(band => ({ ...band, points: [] }))];
    sites.forEach((site, index) => {
      const value = valueOf(site);
      groups[value == null ? 0 : 1 + bands.findIndex(band => value <= band.limit)].points.push([site.x, site.y, index]);
    });
    const sizePx = Math.max(4, Math.min(22, 330 / Math.sqrt(sites.length)));
    const describe = site => `${plain(site.name ?? site.id)}\n${titleOf(measure)}: ${number(valueOf(site), measure.decimals)}`;
    chart.setOption({
      animation: false,
      grid: { left: marginPx, right: marginPx, top: marginPx, bottom: marginPx, outerBoundsMode: 'none' },
      ...axesFor(sites, chart),
      dataZoom: ['xAxisIndex', 'yAxisIndex'].map(axis => ({ type: 'inside', [axis]: 0, filterMode: 'none' })),

      // Drawn on the canvas, so that no name is ever taken for HTML.
      tooltip: { renderMode: 'richText', confine: true, formatter: ({ value }) => describe(shown[value[2]]) },
      series: groups.map(group => ({
        type: 'scatter',
        data: group.points,
        symbolSize: sizePx,
        large: true,
        largeThreshold: sites.length > 2000 ? 1 : Infinity,
        progressive: 0,
        itemStyle: { color: group.colour, opacity: 1, borderColor: '#444', borderWidth: sites.length > 2000 ? 0 : 0.6 },
        label: {
          show: sites.length <= mostLabelledSites,
          position: 'bottom',
          formatter: ({ value }) => plain(shown[value[2]].id).slice(0, 20),
        },
        labelLayout: { hideOverlap: true },
      })),
    });
    fill(
      legend,
      groups.filter((group, index) => index > 0 || group.points.length).map(group => key(group.colour, group.label)),
      note(
        otherLabel ? `Blue: less under ${otherLabel}. ` : '',
        unplaced === sites.length
          ? 'The sites have no location, so they stand in a grid. '
          : `North is up. ${unplaced ? `${unplaced} sites without a location stand in a grid below. ` : ''}`,
        'Scroll to zoom, drag to move, and click a site to watch it.',
      ),
    );
  };
}

// Braces are the chart library's own markup.
const plain = text => text.replaceAll('{', '(').replaceAll('}', ')');

const bandsOfLevel = measure =>
  [...measure.limits, Infinity].map((limit, index) => ({
    limit,
    colour: scale[index],
    label: `${measure === measures.loss ? `${grades[index]}: ` : ''}${limit < Infinity ? `≤ ${limit}` : `> ${measure.limits.at(-1)}`} ${measure.unit}`,
  }));

function bandsOfChange({ limits, unit }) {
  const [small, large] = [limits[0] / 10, limits[0] / 2];
  const labels = [`< −${large}`, `−${large} to −${small}`, `within ${small}`, `+${small} to +${large}`, `> +${large}`];
  return [-large, -small, small, large, Infinity].map((limit, index) => ({
    limit,
    colour: changeScale[index],
    label: `${labels[index]} ${unit}`,
  }));
}

// A metre is as long on one axis as on the other.
function axesFor(sites, chart) {
  const [xs, ys] = ['x', 'y'].map(name =>
    sites.reduce(([least, most], site) => [Math.min(least, site[name]), Math.max(most, site[name])], [Infinity, -Infinity]),
  );
  const [widthPx, heightPx] = [chart.getWidth(), chart.getHeight()].map(sizePx => Math.max(1, sizePx - 2 * marginPx));
  const metresPerPx = 1.02 * Math.max((xs[1] - xs[0]) / widthPx, (ys[1] - ys[0]) / heightPx, 1);
  const axis = ([least, most], sizePx) => ({
    type: 'value',
    show: false,
    min: (least + most - sizePx * metresPerPx) / 2,
    max: (least + most + sizePx * metresPerPx) / 2,
  });
  return { xAxis: axis(xs, widthPx), yAxis: axis(ys, heightPx) };
}
