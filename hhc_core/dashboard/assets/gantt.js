// Draws a Plotly figure, and reports clicks on it and drags of its visits.
const DRAG_PIXELS = 5;
const SNAP_MINUTES = 5;

const two = (number) => String(number).padStart(2, "0");
const clock = (minutes) => `${two(Math.floor(minutes / 60) % 24)}:${two(Math.round(minutes % 60))}`;

function add(parent, tag, className, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function loadPlotly(src) {
  window.hhcPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.appendChild(script);
  });
  return window.hhcPlotly;
}

// The hours stand apart from the figure, so that they stay in view while the workers scroll.
function drawHours(chart) {
  const axis = chart.plot._fullLayout.xaxis;
  const [from, to] = axis.range;
  const step = [15, 30, 60, 120, 240].find((minutes) => (minutes * axis._length) / (to - from) > 42) ?? 720;
  chart.hours.querySelectorAll("span").forEach((label) => label.remove());
  for (let minute = Math.ceil(Math.max(0, from) / step) * step; minute < to; minute += step) {
    add(chart.hours, "span", "", clock(minute)).style.left = `${axis._offset + axis.l2p(minute)}px`;
  }
}

function zoom(chart, factor) {
  const [from, to] = chart.plot._fullLayout.xaxis.range;
  const [middle, half] = [(from + to) / 2, ((to - from) / 2) * factor];
  chart.Plotly.relayout(chart.plot, { "xaxis.range": [middle - half, middle + half] });
}

function locate(chart, event) {
  const { xaxis, yaxis } = chart.plot._fullLayout;
  const box = chart.plot.getBoundingClientRect();
  const x = event.clientX - box.left - xaxis._offset;
  const row = Math.round(yaxis.p2l(event.clientY - box.top - yaxis._offset));
  const minute = xaxis.p2l(x);
  const visit = chart.data.visits.find((v) => x >= 0 && v.row === row && v.start <= minute && minute <= v.end);
  return { row, minute, visit, isOnName: x < 0 };
}

function showGhost(chart, ghost, visit, target) {
  const { xaxis, yaxis } = chart.plot._fullLayout;
  ghost.textContent = clock(target.start);
  Object.assign(ghost.style, {
    left: `${xaxis._offset + xaxis.l2p(target.start)}px`,
    top: `${chart.plot.offsetTop + yaxis._offset + yaxis.l2p(target.row) - 10}px`,
    minWidth: `${xaxis.l2p(visit.end) - xaxis.l2p(visit.start)}px`,
  });
}

function onPress(chart, press) {
  if (press.button !== 0) return;
  const { visit, minute, row, isOnName } = locate(chart, press);
  if (!visit) {
    const worker = chart.data.workers[row];
    if (isOnName && worker !== undefined) chart.report({ worker });
    return;
  }
  press.stopPropagation(); // Plotly would pan.
  press.preventDefault();
  const gesture = new AbortController();
  let ghost, target;
  const listen = (type, handler) => window.addEventListener(type, handler, { signal: gesture.signal });
  const finish = () => {
    gesture.abort();
    ghost?.remove();
  };
  listen("mousemove", (event) => {
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (!visit.isMovable || (!ghost && distance < DRAG_PIXELS)) return;
    ghost ??= add(chart.frame, "div", "hhc-ghost", "");
    const here = locate(chart, event);
    const snapped = Math.round((visit.start + here.minute - minute) / SNAP_MINUTES) * SNAP_MINUTES;
    const keepsTime = Math.abs(event.clientX - press.clientX) < DRAG_PIXELS;
    target = {
      row: Math.min(Math.max(here.row, 0), chart.data.workers.length - 1),
      start: keepsTime ? visit.start : Math.max(0, snapped),
    };
    showGhost(chart, ghost, visit, target);
  });
  listen("keydown", (event) => event.key === "Escape" && finish());
  listen("mouseup", () => {
    finish();
    const worker = chart.data.workers[target?.row ?? visit.row];
    chart.report({ care: visit.care, position: visit.position, worker, start: target?.start });
  });
}

function build(parent, Plotly) {
  const frame = add(parent, "div", "hhc-gantt", "");
  const chart = { Plotly, frame, hours: add(frame, "div", "hhc-hours", ""), plot: add(frame, "div", "", "") };
  for (const [sign, title, factor] of [["+", "Zoom in", 0.5], ["−", "Zoom out", 2]]) {
    Object.assign(add(chart.hours, "button", "", sign), { title, onclick: () => zoom(chart, factor) });
  }
  chart.plot.addEventListener("mousedown", (event) => onPress(chart, event), true);
  chart.plot.addEventListener("mousemove", (event) => {
    frame.classList.toggle("is-on-visit", Boolean(locate(chart, event).visit?.isMovable));
  });
  new ResizeObserver(() => chart.plot._fullLayout && frame.clientWidth && Plotly.relayout(chart.plot, { width: frame.clientWidth })).observe(frame);
  return chart;
}

export default function ({ data, parentElement, setTriggerValue }) {
  loadPlotly(data.script).then(async (Plotly) => {
    const chart = (parentElement.chart ??= build(parentElement, Plotly));
    const isNew = !chart.data;
    const isNewRow = chart.data?.chosenRow !== data.chosenRow;
    Object.assign(chart, { data, report: (action) => setTriggerValue("action", action) });
    chart.frame.style.height = `${data.height}px`;
    const { data: traces, layout } = JSON.parse(data.figure);
    await Plotly.react(chart.plot, traces, { ...layout, width: chart.frame.clientWidth }, { displayModeBar: false, showTips: false });
    if (isNew) chart.plot.on("plotly_afterplot", () => drawHours(chart));
    drawHours(chart);
    const top = chart.plot._fullLayout.yaxis.l2p(data.chosenRow ?? 0);
    const isHidden = top < chart.frame.scrollTop || top > chart.frame.scrollTop + data.height - 40;
    if (data.chosenRow !== null && isNewRow && isHidden) chart.frame.scrollTop = top - data.height / 2;
  });
}
