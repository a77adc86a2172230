import { element } from './dom.js';

export const colours = { moving: '#0072B2', queued: '#D55E00', link: '#b8b8b8', site: '#555555', focus: '#009E73' };

const heightPx = 380;
const marginPx = 40;
const sitePx = 6;
const vehiclePx = 4;
const asidePx = 4;
const zoomStep = 1.25;
const mostZoom = 200;
const labelsFromPx = 60;
const queuedBelowMps = 0.5;

// Draws the sites of a network, the two directions of each street side by side, and the vehicles on them.
export class NetworkMap {
  #zoom = 1;

  constructor(network, focusId, choose) {
    this.links = network.links;
    this.sites = new Map(network.sites.map(site => [site.id, site]));
    this.focus = this.sites.get(focusId);
    [this.xs, this.ys] = ['x', 'y'].map(name =>
      network.sites.reduce(([least, most], site) => [Math.min(least, site[name]), Math.max(most, site[name])], [Infinity, -Infinity]),
    );
    this.canvas = element('canvas', {
      className: 'network',
      style: { width: '100%', height: `${heightPx}px` },
      onclick: event => choose(this.#nearestTo(event.offsetX, event.offsetY).id),
      onwheel: event => {
        event.preventDefault();
        this.#zoom = Math.max(1, Math.min(mostZoom, this.#zoom * (event.deltaY < 0 ? zoomStep : 1 / zoomStep)));
      },
    });
  }

  draw(traffic, timeS) {
    this.canvas.width = this.canvas.clientWidth * devicePixelRatio;
    this.canvas.height = heightPx * devicePixelRatio;
    const pen = this.canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.#fit();
    pen.strokeStyle = colours.link;
    pen.beginPath();
    for (const link of this.links) {
      pen.moveTo(...this.#along(link, 0));
      pen.lineTo(...this.#along(link, 1));
    }

    pen.stroke();
    const vehicles = traffic.flatMap(link => link.vehicles.flatMap(points => stateAt(points, timeS).map(state => ({ link, ...state }))));
    for (const { link, distanceM, speedMps } of vehicles) {
      const [x, y] = this.#along(link, Math.min(1, distanceM / link.lengthM));
      pen.fillStyle = speedMps < queuedBelowMps ? colours.queued : colours.moving;
      pen.fillRect(x - vehiclePx / 2, y - vehiclePx / 2, vehiclePx, vehiclePx);
    }

    this.#drawSites(pen);
    Object.assign(this.canvas.dataset, { timeS, vehicles: vehicles.length });
  }

  #drawSites(pen) {
    const hasLabels = (this.canvas.clientWidth * this.#zoom) / Math.sqrt(this.sites.size) > labelsFromPx;
    pen.font = '13px sans-serif';
    for (const site of this.sites.values()) {
      const [x, y] = this.#pointOf(site);
      const sizePx = hasLabels || site === this.focus ? sitePx : sitePx / 3;
      pen.fillStyle = site === this.focus ? colours.focus : colours.site;
      pen.fillRect(x - sizePx, y - sizePx, 2 * sizePx, 2 * sizePx);
      if (hasLabels) pen.fillText(site.id, x - sitePx, y - 2 * sitePx);
    }
  }

  // Zooming moves the middle of the picture from that of the network towards the marked site.
  #fit() {
    const scaleOf = ([least, most], sizePx) => (sizePx - 2 * marginPx) / Math.max(1, most - least);
    const middleOf = ([least, most], focus) => focus + ((least + most) / 2 - focus) / this.#zoom;
    this.widthPx = this.canvas.clientWidth;
    this.pxPerM = this.#zoom * Math.min(scaleOf(this.xs, this.widthPx), scaleOf(this.ys, heightPx));
    this.middle = { x: middleOf(this.xs, this.focus.x), y: middleOf(this.ys, this.focus.y) };
  }

  #pointOf({ x, y }) {
    return [this.widthPx / 2 + (x - this.middle.x) * this.pxPerM, heightPx / 2 - (y - this.middle.y) * this.pxPerM];
  }

  // A point of a link, which runs between the edges of its two sites and to the right of the line that joins them.
  #along(link, share) {
    const [fromX, fromY] = this.#pointOf(this.sites.get(link.from));
    const [toX, toY] = this.#pointOf(this.sites.get(link.to));
    const lengthPx = Math.max(1, Math.hypot(toX - fromX, toY - fromY));
    const [unitX, unitY] = [(toX - fromX) / lengthPx, (toY - fromY) / lengthPx];
    const edgePx = Math.min(sitePx + vehiclePx / 2, lengthPx / 4);
    const aheadPx = edgePx + share * (lengthPx - 2 * edgePx);
    return [fromX + unitX * aheadPx - unitY * asidePx, fromY + unitY * aheadPx + unitX * asidePx];
  }

  #nearestTo(x, y) {
    const distanceOf = site => Math.hypot(this.#pointOf(site)[0] - x, this.#pointOf(site)[1] - y);
    return [...this.sites.values()].reduce((nearest, site) => (distanceOf(site) < distanceOf(nearest) ? site : nearest));
  }
}

// Points are [time, distance]. The list is empty where the vehicle is not on its link then.
function stateAt(points, timeS) {
  const next = points[0][0] <= timeS && timeS < points.at(-1)[0] ? points.findIndex(([atS]) => atS > timeS) : 0;
  if (next === 0) return [];
  const [[fromS, fromM], [toS, toM]] = [points[next - 1], points[next]];
  const speedMps = (toM - fromM) / (toS - fromS);
  return [{ distanceM: fromM + speedMps * (timeS - fromS), speedMps }];
}
