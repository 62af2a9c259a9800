/** Line icons, each one path on a grid of 16. */

const PATHS = {
  back: 'M10 3 5 8l5 5',
  play: 'M5 3v10l8-5z',
  pause: 'M5 3v10M11 3v10',
  restart: 'M4 3v10M13 3v10L6 8z',
  plus: 'M8 3v10M3 8h10',
  close: 'm4 4 8 8M12 4l-8 8',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  download: 'M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10',
  folder: 'M2 3.5h4l1.5 2H14v7H2z',
  plug: 'M6 2v3M10 2v3M4 5h8v2a4 4 0 0 1-8 0zM8 11v3',
  bin: 'M3 4.5h10M6.5 2.5h3M4.5 4.5l.5 9h6l.5-9',
  warning: 'M8 2.5 14 13H2zM8 6.5v3M8 11.3v.1',
};

const SVG = 'http://www.w3.org/2000/svg';

export function icon(name: keyof typeof PATHS): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}
