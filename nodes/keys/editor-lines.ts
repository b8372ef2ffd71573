// Points at lines of a text area that does not wrap. The marks are its background, so they scroll with the text.
const MOST_MARKS = 200;
const MARK = 'color-mix(in srgb, var(--red-ui-form-input-border-error-color) 30%, transparent)';

function lineHeightOf(area: JQuery): number {
  return parseFloat(area.css('line-height'));
}

function topOf(area: JQuery, line: number): number {
  return parseFloat(area.css('padding-top')) + (line - 1) * lineHeightOf(area);
}

export function markLines(area: JQuery, lines: number[]): void {
  const height = lineHeightOf(area);
  const marked = lines.slice(0, MOST_MARKS);
  area.css({
    backgroundImage: marked.map(() => `linear-gradient(${MARK}, ${MARK})`).join(),
    backgroundPosition: marked.map((line) => `0 ${topOf(area, line)}px`).join(),
    backgroundSize: `100% ${height}px`,
    backgroundRepeat: 'no-repeat',
    backgroundAttachment: 'local',
  });
}

/** Leaves a few lines above it in sight. */
export function scrollToLine(area: JQuery, line: number): void {
  area.scrollTop(topOf(area, line - 3));
}
