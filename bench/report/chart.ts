// Draws a grid of small bar charts as SVG. Each has a linear scale of its own, from zero.
import { labelOf, THREADS } from '../engines/index.js';
import { type Chart, figure, type Panel } from './report.js';

const COLUMNS = 3;
const MARGIN = 20;
const HEADER_HEIGHT = 56;
const PANEL_WIDTH = 320;
const LABEL_WIDTH = 100;
const LONGEST_BAR = 150;
const ROW_HEIGHT = 18;
const BAR_HEIGHT = 12;
const COLOURS = { ours: '#c2410c', peer: '#94a3b8', ink: '#1e293b', faint: '#64748b' };

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function drawPanel({ title, unit, bars }: Panel): string {
  const largest = Math.max(...bars.map(({ value = Number.NaN }) => value).filter(Number.isFinite));
  const rows = bars.flatMap(({ engine, value = Number.NaN, isRough, remark = '' }, i) => {
    const y = (i + 1) * ROW_HEIGHT + 4;
    const label = text(LABEL_WIDTH - 6, y, labelOf(engine), 'text-anchor="end"');
    if (!Number.isFinite(value)) return [label, text(LABEL_WIDTH, y, 'not measured', `fill="${COLOURS.faint}"`)];
    const width = Math.max(1, Math.round((value / largest) * LONGEST_BAR));
    const fill = THREADS.some((thread) => thread === engine) ? COLOURS.ours : COLOURS.peer;
    return [
      label,
      `<rect x="${LABEL_WIDTH}" y="${y - BAR_HEIGHT + 2}" width="${width}" height="${BAR_HEIGHT}" fill="${fill}"/>`,
      text(LABEL_WIDTH + width + 5, y, `${isRough ? '~' : ''}${figure(value)} ${remark}`.trim()),
    ];
  });
  return [text(0, 0, `${title} (${unit})`, 'font-size="13" font-weight="bold"'), ...rows].join('');
}

export function drawChart({ title, panels }: Chart, machine: string): string {
  const panelHeight = (panels[0].bars.length + 2.5) * ROW_HEIGHT;
  const width = 2 * MARGIN + COLUMNS * PANEL_WIDTH;
  const height = MARGIN + HEADER_HEIGHT + Math.ceil(panels.length / COLUMNS) * panelHeight;
  const drawn = panels.map((panel, i) => {
    const x = MARGIN + (i % COLUMNS) * PANEL_WIDTH;
    const y = MARGIN + HEADER_HEIGHT + Math.floor(i / COLUMNS) * panelHeight + 12;
    return `<g transform="translate(${x} ${y})">${drawPanel(panel)}</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img"`,
    `  font-family="system-ui, Helvetica, Arial, sans-serif" font-size="11" fill="${COLOURS.ink}">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(MARGIN, MARGIN + 14, title, 'font-size="18" font-weight="bold"'),
    text(MARGIN, MARGIN + 34, `Shorter is better. Each panel has its own scale. ${machine}`, `fill="${COLOURS.faint}"`),
    ...drawn,
    '</svg>\n',
  ].join('\n');
}
