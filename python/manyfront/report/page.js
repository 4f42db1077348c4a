"use strict";
// Links a scatter plot, parallel coordinates and a table of the designs. Users' text reaches the page
// only as textContent, or escaped for Plotly, which reads some HTML in its labels.
(() => {
  const PAGE = 500; // rows
  const MOST_CHOICES = 20; // of a text column that gets an axis
  const MOST_AXES = 60; // Plotly's limit
  const MOST_SHAPES = 4000; // points, beyond which WebGL draws them
  const [FRONT, DOMINATED, INFEASIBLE] = [0, 1, 2];
  const COLORS = { front: "#2a6fdb", faint: "#b9c6d8", marked: "#d6002a", recommended: "#e8a200" };
  const CONFIG = { displayModeBar: false, responsive: true };
  const element = (id) => document.getElementById(id);
  const chart = element("chart");
  const columns = JSON.parse(element("data").textContent);
  const run = JSON.parse(element("run").textContent);
  const nOwn = columns[0].values.length; // the rows after these are the run's other evaluations
  run.background.forEach((values, j) => (columns[j].values = columns[j].values.concat(values)));
  const rows = columns[0].values.map((_, row) => row);
  const objectives = columns.filter((column) => column.goal);
  const counter = { name: "#", goal: null, values: rows.map((row) => row + 1) };
  const ranges = new Map(); // by column: the [low, high] pairs that are brushed
  const marked = new Set();
  let order = { column: counter, sign: 1 };
  let recommended = null;
  let limit = PAGE;

  const listed = () => (element("others").checked ? rows : rows.slice(0, nOwn));
  const escaped = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
  const title = (column) => column.name + (column.goal ? ` (${column.goal})` : "");
  const extent = (values) =>
    values.reduce(([low, high], v) => (v === null ? [low, high] : [Math.min(low, v), Math.max(high, v)]), [Infinity, -Infinity]);

  function add(parent, tag, text = "", className = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
  }

  for (const column of columns) {
    if (column.values.some((value) => typeof value === "number")) {
      column.heights = column.values;
    } else {
      column.choices = [...new Set(column.values)];
      const places = new Map(column.choices.map((choice, place) => [choice, place]));
      column.heights = column.values.map((value) => places.get(value));
    }
    const own = extent(column.heights.slice(0, nOwn));
    column.extent = own[0] <= own[1] ? own : extent(column.heights);
    column.errors = columns.find((other) => other.name === `${column.name}_se` && !other.choices);
  }
  const hasAxis = (column) => !(column.choices?.length > MOST_CHOICES);

  function axes() {
    const all = element("variables").checked;
    return columns.filter((column) => hasAxis(column) && (column.goal || all)).slice(0, MOST_AXES);
  }

  function dimension(column, index, all) {
    const heights = listed().map((row) => column.heights[row]);
    const [least, high] = heights.some((value) => value !== null) ? extent(heights) : column.extent;
    const low = heights.includes(null) ? least - (high - least || 1) / 10 : least; // where empty cells lie
    const gap = low < high ? 0 : Math.abs(low) / 10 || 1;
    const result = {
      // Plotly tells axes apart by their labels.
      label: escaped(title(column)) + "\u200b".repeat(all.slice(0, index).filter((c) => c.name === column.name).length),
      values: heights.map((value) => value ?? low),
      range: column.goal === "max" ? [high + gap, low - gap] : [low - gap, high + gap],
      tickformat: `.${Math.min(digits(column), 8) - 2}~g`,
    };
    if (column.choices) {
      result.tickvals = column.choices.map((_, place) => place);
      result.ticktext = column.choices.map((choice) => escaped(choice ?? ""));
    }
    if (ranges.has(column)) result.constraintrange = ranges.get(column);
    return result;
  }

  // Enough to tell a column's values apart.
  function digits(column) {
    const [low, high] = column.extent ?? [0, 0];
    const size = Math.max(Math.abs(low), Math.abs(high));
    return low < high ? Math.min(Math.max(Math.ceil(Math.log10(size / (high - low))) + 4, 6), 15) : 6;
  }

  function shown(column, row, withError = false) {
    const [value, error] = [column.values[row], withError && column.errors?.values[row]];
    if (typeof value !== "number" || (Number.isInteger(value) && !error)) return value ?? "";
    if (!error) return +value.toPrecision(digits(column));
    const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(error)), 0), 100);
    return `${value.toFixed(decimals)} \u00b1 ${error.toFixed(decimals)}`;
  }

  function drawAxes() {
    const level = (row) => (marked.has(row) ? 3 : row === recommended ? 2 : +(run.kinds[row] === FRONT));
    const colorscale = ["#e2e6ec", "#8fb0e6", COLORS.recommended, COLORS.marked].map((color, j) => [j / 3, color]);
    const line = { color: listed().map(level), colorscale, cmin: 0, cmax: 3 };
    const dimensions = axes().map(dimension);
    const trace = { type: "parcoords", dimensions, line, labelangle: dimensions.length > chart.clientWidth / 150 ? -20 : 0 };
    return Plotly.react(chart, [trace], { margin: { l: 70, r: 90, t: 70, b: 30 }, font: { size: 14 } }, CONFIG);
  }

  function drawScatter(kept) {
    const pair = ["across", "up"].map((id) => columns[element(id).selectedIndex]);
    const isKept = new Set(kept);
    const trace = (name, some, marker, more = {}) => ({
      type: rows.length > MOST_SHAPES ? "scattergl" : "scatter",
      mode: "markers",
      name,
      marker,
      customdata: some,
      x: some.map((row) => pair[0].heights[row]),
      y: some.map((row) => pair[1].heights[row]),
      text: some.map((row) => escaped(`#${row + 1}: ${pair.map((column) => shown(column, row, true)).join(", ")}`)),
      hoverinfo: "text",
      ...more,
    });
    const of = (kind) => rows.filter((row) => run.kinds[row] === kind);
    const front = of(FRONT).filter((row) => isKept.has(row));
    const bars = (column) =>
      column.errors && { type: "data", visible: true, array: front.map((row) => column.errors.values[row]), color: COLORS.faint, thickness: 1, width: 0 };
    const traces = [
      trace("infeasible", of(INFEASIBLE), { color: "#d9a9a0", symbol: "x-thin-open", size: 6 }),
      trace("dominated", of(DOMINATED), { color: "#c9ced6", size: 5 }),
      trace("filtered out", of(FRONT).filter((row) => !isKept.has(row)), { color: COLORS.faint, symbol: "circle-open", size: 7 }),
      trace("front", front, { color: COLORS.front, size: 8 }, { error_x: bars(pair[0]), error_y: bars(pair[1]) }),
      trace("compared", [...marked], { color: COLORS.marked, size: 11 }),
      trace("recommended", recommended === null ? [] : [recommended], { color: COLORS.recommended, symbol: "star", size: 18, line: { width: 1 } }),
    ];
    const axis = (column) => {
      const ticks = column.choices && hasAxis(column) ? { tickvals: column.choices.map((_, j) => j), ticktext: column.choices.map((one) => escaped(one ?? "")) } : {};
      // A few far evaluations must not squeeze the front into a corner.
      const [[low, high], all] = [column.extent, extent(column.heights)];
      const ends = [Math.max(all[0], 2 * low - high), Math.min(all[1], 2 * high - low)];
      const [from, to] = extent([...(low < high && column.goal ? ends : all), ...(run.limits[column.name] ?? [])]);
      const range = from < to ? [from - (to - from) / 20, to + (to - from) / 20] : undefined;
      return { title: { text: escaped(title(column)) }, zeroline: false, automargin: true, range, ...ticks };
    };
    const shapes = pair.flatMap((column, j) =>
      (run.limits[column.name] ?? []).map((at) => {
        const [own, other] = j ? "yx" : "xy";
        const span = { [`${other}ref`]: "paper", [`${other}0`]: 0, [`${other}1`]: 1 };
        return { type: "line", [`${own}0`]: at, [`${own}1`]: at, ...span, line: { dash: "dash", color: COLORS.marked, width: 1.5 } };
      }),
    );
    const legend = { orientation: "h", y: 1.02, yanchor: "bottom" };
    const layout = { xaxis: axis(pair[0]), yaxis: axis(pair[1]), shapes, legend, dragmode: "select", hovermode: "closest", margin: { l: 60, r: 10, t: 30, b: 50 } };
    return Plotly.react("scatter", traces.filter((one) => one.x.length), layout, CONFIG);
  }

  function chosen() {
    const within = (row) =>
      [...ranges].every(([column, pairs]) => {
        const value = column.heights[row];
        const slack = 1e-9 * (column.extent[1] - column.extent[0]);
        return value !== null && pairs.some(([a, b]) => Math.min(a, b) - slack <= value && value <= Math.max(a, b) + slack);
      });
    const { column, sign } = order;
    const before = (a, b) => (column.values[a] > column.values[b]) - (column.values[a] < column.values[b]);
    return listed().filter(within).sort((a, b) => sign * before(a, b));
  }

  // As `mf.pick.by_weights`: the least weighted Chebyshev value, with the front scaled from 0 to 1.
  function recommend(kept) {
    const front = rows.filter((row) => run.kinds[row] === FRONT);
    const ends = objectives.map((column) => extent(front.map((row) => column.values[row])));
    const score = (row) => {
      const gaps = objectives.map((column, j) => {
        const [low, high] = ends[j];
        return (column.goal === "max" ? high - column.values[row] : column.values[row] - low) / (high - low || 1);
      });
      return Math.max(...gaps.map((gap, j) => gap * objectives[j].slider.value)) + 1e-9 * gaps.reduce((a, b) => a + b);
    };
    const scored = kept.filter((row) => run.kinds[row] === FRONT).map((row) => [score(row), row]);
    recommended = scored.length ? scored.reduce((a, b) => (b[0] < a[0] ? b : a))[1] : null;
    element("verdict").textContent = scored.length ? `Recommended: design ${recommended + 1}` : "No feasible design of the front is left";
    element("recommended").replaceChildren();
    for (const column of scored.length ? compared : []) {
      add(element("recommended"), "span", title(column), column.goal ? "strong" : "");
      add(element("recommended"), "span", shown(column, recommended, true));
    }
  }

  const compared = columns.filter((column) => !columns.some((other) => other.errors === column));

  function compare() {
    const [grid, some] = [element("comparison"), [...new Set([recommended ?? [], [...marked]].flat())]];
    grid.replaceChildren();
    grid.style.gridTemplateColumns = `repeat(${some.length + 1}, max-content)`;
    for (const text of ["", ...some.map((row) => `Design ${row + 1}${row === recommended ? " \u2605" : ""}`)]) add(grid, "span", text, "strong");
    for (const column of compared) {
      add(grid, "span", title(column));
      const best = column.goal && some.length > 1 && extent(some.map((row) => column.values[row]))[+(column.goal === "max")];
      for (const row of some) add(grid, "span", shown(column, row, true), column.values[row] === best ? "best" : "");
    }
  }

  function toggle(row) {
    if (!marked.delete(row)) marked.add(row);
    update();
  }

  function fillTable(kept) {
    const body = document.createElement("tbody");
    for (const row of kept.slice(0, limit)) {
      const line = body.insertRow();
      line.className = marked.has(row) ? "marked" : row === recommended ? "recommended" : run.kinds[row] === FRONT ? "" : "other";
      line.onclick = () => toggle(row);
      for (const column of [counter, ...columns]) line.insertCell().textContent = shown(column, row);
    }
    document.querySelector("tbody").replaceWith(body);
    element("count").textContent = `${kept.length} of ${listed().length} designs`;
    element("more").hidden = kept.length <= limit;
  }

  function update() {
    const kept = chosen();
    recommend(kept);
    fillTable(kept);
    compare();
    return Promise.all([drawScatter(kept), drawAxes()]);
  }

  function readBox(selection) {
    if (!selection?.range) return;
    ranges.set(columns[element("across").selectedIndex], [selection.range.x]);
    ranges.set(columns[element("up").selectedIndex], [selection.range.y]);
    update();
  }

  function describeRun() {
    for (const { name, accuracy, shares } of run.importance) {
      add(element("importance"), "h3", `${name} (R\u00b2 = ${accuracy.toFixed(2)})`);
      if (!shares.length) add(element("importance"), "p", "The model ranks no variables here: it predicts badly, or nothing varies.", "hint");
      const grid = add(element("importance"), "div", "", "grid");
      for (const [variable, share] of shares.slice(0, 8)) {
        add(grid, "span", variable);
        add(add(grid, "div"), "div", "", "bar").style.width = `${100 * share}%`;
        add(grid, "span", `${Math.round(100 * share)}%`);
      }
    }
    for (const text of run.summary.flat()) add(element("summary"), "span", text);
    element("importance").parentElement.hidden = !run.importance.length;
    element("summary").parentElement.hidden = !run.summary.length;
    if (!run.summary.length) return;
    const axis = (text) => ({ title: { text }, rangemode: "tozero" });
    const layout = { xaxis: axis("evaluations"), yaxis: axis("share of the final hypervolume"), margin: { l: 60, r: 10, t: 10, b: 50 } };
    Plotly.react("progress", [{ x: run.progress.counts, y: run.progress.shares, mode: "lines", line: { color: COLORS.front } }], layout, CONFIG);
  }

  // Plotly keeps its dimensions in the order in which they were dragged.
  function readBrushes() {
    const shown = axes();
    const labels = shown.map(dimension).map((one) => one.label);
    for (const { label, constraintrange: range } of chart.data[0].dimensions) {
      const column = shown[labels.indexOf(label)];
      if (range && range.length) ranges.set(column, Array.isArray(range[0]) ? range : [range]);
      else ranges.delete(column);
    }
    update();
  }

  function download() {
    const cell = (value) => {
      if (typeof value !== "string") return value ?? "";
      const text = /^\s*[-=+@]/.test(value) ? `'${value}` : value; // or a spreadsheet would run it
      return `"${text.replace(/"/g, '""')}"`;
    };
    const table = [columns.map((c) => c.name), ...chosen().map((row) => columns.map((c) => c.values[row]))];
    const text = table.map((cells) => cells.map(cell).join(",") + "\n").join("");
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
    link.download = "designs.csv";
    link.click();
  }

  for (const column of [counter, ...columns]) {
    const head = document.querySelector("thead tr").appendChild(document.createElement("th"));
    const button = head.appendChild(document.createElement("button"));
    head.className = column.goal ? "objective" : "";
    button.textContent = title(column);
    button.onclick = () => {
      order = { column, sign: order.column === column ? -order.sign : 1 };
      for (const other of document.querySelectorAll("th")) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
      fillTable(chosen());
    };
  }
  for (const column of objectives) {
    add(element("weights"), "span", title(column));
    column.slider = Object.assign(add(element("weights"), "input"), { type: "range", max: 10, step: 0.5, value: 5, ariaLabel: column.name });
    const number = add(element("weights"), "span", "5.0");
    column.slider.oninput = () => {
      number.textContent = column.slider.valueAsNumber.toFixed(1);
      update();
    };
  }
  ["across", "up"].forEach((id, j) => {
    for (const column of columns) add(element(id), "option", title(column));
    element(id).selectedIndex = Math.min(j, columns.length - 1);
    element(id).onchange = update;
  });
  element("variables").parentElement.hidden = !columns.some((column) => hasAxis(column) && !column.goal);
  element("variables").onchange = () => {
    for (const column of ranges.keys()) if (!axes().includes(column)) ranges.delete(column);
    update();
  };
  element("others").parentElement.hidden = rows.length === nOwn;
  element("others").onchange = update;
  element("reset").onclick = () => {
    ranges.clear();
    marked.clear();
    update();
  };
  element("more").onclick = () => {
    limit += PAGE;
    fillTable(chosen());
  };
  element("download").onclick = download;
  if (run.reload) {
    const label = element("fresh").parentElement;
    label.hidden = false;
    addEventListener("pointerdown", (event) => label.contains(event.target) || (element("fresh").checked = false), true);
    setInterval(() => element("fresh").checked && location.reload(), 1000 * run.reload);
  }
  describeRun();
  update().then(() => {
    chart.on("plotly_restyle", readBrushes);
    element("scatter").on("plotly_selected", readBox);
    element("scatter").on("plotly_click", (event) => toggle(event.points[0].customdata));
    document.body.dataset.ready = "true";
  });
})();
