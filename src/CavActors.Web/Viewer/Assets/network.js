import { box, choice, element, fill, heading, key, note } from './dom.js';
import { hereWith, link, load } from './links.js';
import { NetworkMap, colours } from './network-map.js';
import { Transport } from './transport.js';

// The page of a linked site's network: its map in playback, and the time-space diagram from that site to another.
export async function showNetwork(view, values) {
  const selection = { run: values.run, site: values.site, seed: values.seed };
  const network = await load('network', selection, view.leaving);
  const last = values.to ?? network.streetEnd;
  const go = changes => (location.hash = hereWith(changes));
  const ids = network.sites.map(site => [site.id, site.id]);
  const transport = new Transport(+(values.t ?? 0), network.endS);
  const map = new NetworkMap(network, values.site, site => go({ site, to: null }));
  const diagram = box('corridor');
  view.trail([values.run, link('city', { run: values.run })], ['Network']);
  fill(
    view.main,
    box('bar', heading(1, `Network of ${values.site}`), element('a', { href: link('site', selection) }, 'Watch this site')),
    transport.node,
    box(
      'panel',
      map.canvas,
      key(colours.moving, 'moving'),
      key(colours.queued, 'queued'),
      note('Vehicles are shown around the marked site. Click another to mark it, and scroll to zoom.'),
    ),
    box(
      'panel',
      box(
        'bar',
        heading(2, 'Time and space'),
        choice('first', 'From', ids, values.site, site => go({ site, to: null })),
        choice('last', 'to', ids, last, to => go({ to })),
      ),
      diagram,
      note('Each line is a vehicle. The lower bar of a site is the signal of those who go up, and the upper of those who go down.'),
    ),
  );

  let spanFromS = null;
  let traffic = [];
  async function loadSpan(fromS) {
    spanFromS = fromS;
    const loaded = await load('traffic', { ...selection, t: fromS }, view.leaving);
    if (spanFromS !== fromS) return;
    traffic = loaded;
    const { svg } = await load('corridor', { ...selection, to: last, t: fromS }, view.leaving);
    if (spanFromS === fromS) fill(diagram, new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
  }

  let drawnAtMs = performance.now();
  let isDragging = false;
  transport.slider.addEventListener('input', () => (isDragging = true));
  transport.slider.addEventListener('change', () => (isDragging = false));
  function draw(nowMs) {
    if (view.leaving.aborted) return;
    transport.advance(nowMs - drawnAtMs);
    drawnAtMs = nowMs;
    const fromS = Math.floor(Math.min(transport.timeS, Math.max(0, network.endS - 1)) / network.spanS) * network.spanS;
    if (fromS !== spanFromS && !isDragging) loadSpan(fromS).catch(view.complain);
    map.draw(traffic, transport.timeS);
    requestAnimationFrame(draw);
  }

  requestAnimationFrame(draw);
}
