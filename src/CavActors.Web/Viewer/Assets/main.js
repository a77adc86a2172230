import { element, fill, note } from './dom.js';
import { here } from './links.js';
import { showCity } from './city.js';
import { showNetwork } from './network.js';
import { showRuns } from './runs.js';
import { showSite } from './site.js';

const pages = { city: showCity, network: showNetwork, site: showSite };
let visit = new AbortController();

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const { page, values } = here();
  const main = fill(document.querySelector('main'), note('Loading…'));
  const problem = element('p', { className: 'problem', role: 'alert' });
  const view = {
    main,
    leaving: signal,
    trail(...steps) {
      fill(
        document.querySelector('nav'),
        steps.map(([text, href]) => (href ? element('a', { href }, text) : element('span', {}, text))),
      );
      document.title = [...steps.map(([text]) => text).reverse(), 'CavActors'].join(' · ');
    },
    complain(error) {
      if (signal.aborted) return;
      main.prepend(
        fill(problem, error instanceof TypeError ? `${error.message}. Is \`cavactors serve\`, or the node, still running?` : error.message),
      );
    },
  };
  view.trail();
  try {
    await (Object.hasOwn(pages, page) ? pages[page] : showRuns)(view, values);
  } catch (error) {
    if (!signal.aborted) fill(main);
    view.complain(error);
  }
}

addEventListener('hashchange', show);
show();
