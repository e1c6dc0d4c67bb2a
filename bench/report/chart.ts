// Draws a grid of small bar charts as SVG. Each has a linear scale of its own, from zero.
import { labelOf, THREADS } from '../engines/index.js';
import { type Chart, figure, type Panel } from './report.js';

const WIDTH = 1000;
const MARGIN = 20;
const HEADER_HEIGHT = 56;
const LABEL_WIDTH = 100;
const VALUE_WIDTH = 110;
const ROW_HEIGHT = 18;
const BAR_HEIGHT = 12;
const COLOURS = { ours: '#c2410c', peer: '#94a3b8', ink: '#1e293b', faint: '#64748b' };

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function drawPanel({ title, unit, bars }: Panel, panelWidth: number): string {
  const largest = Math.max(...bars.flatMap((bar) => bar.figure?.value ?? []).filter(Number.isFinite));
  const rows = bars.flatMap(({ engine, figure: measured, remark = '' }, i) => {
    const { value = Number.NaN, isRough } = measured ?? {};
    const y = (i + 1) * ROW_HEIGHT + 4;
    const label = text(LABEL_WIDTH - 6, y, labelOf(engine), 'text-anchor="end"');
    if (!Number.isFinite(value)) return [label, text(LABEL_WIDTH, y, 'not measured', `fill="${COLOURS.faint}"`)];
    const width = Math.max(1, Math.round((value / largest) * (panelWidth - LABEL_WIDTH - VALUE_WIDTH)));
    const fill = THREADS.some((thread) => thread === engine) ? COLOURS.ours : COLOURS.peer;
    return [
      label,
      `<rect x="${LABEL_WIDTH}" y="${y - BAR_HEIGHT + 2}" width="${width}" height="${BAR_HEIGHT}" fill="${fill}"/>`,
      text(LABEL_WIDTH + width + 5, y, `${isRough ? '~' : ''}${figure(value)} ${remark}`.trim()),
    ];
  });
  return [text(0, 0, `${title} (${unit})`, 'font-size="13" font-weight="bold"'), ...rows].join('');
}

export function drawChart({ title, rows }: Chart, machine: string): string {
  const panelWidth = (WIDTH - 2 * MARGIN) / rows[0].length;
  const panelHeight = (rows[0][0].bars.length + 2.5) * ROW_HEIGHT;
  const height = MARGIN + HEADER_HEIGHT + rows.length * panelHeight;
  const drawn = rows.flatMap((panels, row) =>
    panels.map((panel, column) => {
      const x = MARGIN + column * panelWidth;
      const y = MARGIN + HEADER_HEIGHT + row * panelHeight + 12;
      return `<g transform="translate(${x} ${y})">${drawPanel(panel, panelWidth)}</g>`;
    }),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img"`,
    `  font-family="system-ui, Helvetica, Arial, sans-serif" font-size="11" fill="${COLOURS.ink}">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(MARGIN, MARGIN + 14, title, 'font-size="18" font-weight="bold"'),
    text(MARGIN, MARGIN + 34, `Shorter is better. Each panel has its own scale. ${machine}`, `fill="${COLOURS.faint}"`),
    ...drawn,
    '</svg>\n',
  ].join('\n');
}
