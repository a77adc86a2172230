// Every node is made here, and strings only ever become text nodes. That is what keeps a site's name from being markup.
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name === 'style') Object.assign(node.style, value);
    else node[name] = value;
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
  return node;
}

export const box = (className, ...children) => element('div', { className }, ...children);

export const note = (...children) => element('p', { className: 'note' }, ...children);

export const heading = (level, ...children) => element(`h${level}`, {}, ...children);

export const key = (colour, label) =>
  element('span', { className: 'key' }, element('i', { style: { background: colour } }), label);

// Options are [value, text].
export function choice(id, label, options, chosen, choose) {
  const items = options.map(([value, text]) => element('option', { value, selected: `${value}` === `${chosen}` }, text));
  return element('label', {}, `${label} `, element('select', { id, onchange: event => choose(event.target.value) }, items));
}

// A column has a title and a cell function, and may have a class and a sort order.
export function table(columns, rows) {
  const headers = columns.map(({ title, className = '', order = null }) => element('th', { className, ariaSort: order }, title));
  const cells = row => columns.map(({ cell, className = '' }) => element('td', { className }, cell(row)));
  return element(
    'table',
    {},
    element('thead', {}, element('tr', {}, headers)),
    element(
      'tbody',
      {},
      rows.map(row => element('tr', {}, cells(row))),
    ),
  );
}

// The node must be on the page. The chart follows its size, and goes when the page does.
export function chartIn(node, leaving, resized = () => {}) {
  const chart = echarts.init(node);
  const sizes = new ResizeObserver(() => {
    chart.resize();
    resized();
  });
  sizes.observe(node);
  leaving.addEventListener('abort', () => {
    sizes.disconnect();
    chart.dispose();
  });
  return chart;
}
