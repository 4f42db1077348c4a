"use strict";
// Links Plotly's parallel coordinates to the table. Users' text reaches the page only as textContent,
// or escaped for Plotly, which reads some HTML in its labels.
(() => {
  const PAGE = 500; // rows
  const MOST_CHOICES = 20; // of a text column that gets an axis
  const MOST_AXES = 60; // Plotly's limit
  const element = (id) => document.getElementById(id);
  const chart = element("chart");
  const columns = JSON.parse(element("data").textContent);
  const rows = columns[0].values.map((_, row) => row);
  const counter = { name: "#", goal: null, values: rows.map((row) => row + 1) };
  const ranges = new Map(); // by column: the [low, high] pairs that are brushed
  let order = { column: counter, sign: 1 };
  let marked = null;
  let limit = PAGE;

  const escaped = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
  const title = (column) => column.name + (column.goal ? ` (${column.goal})` : "");
  const extent = (values) =>
    values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

  for (const column of columns) {
    if (typeof column.values[0] === "number") {
      column.heights = column.values;
    } else {
      column.choices = [...new Set(column.values)];
      if (column.choices.length <= MOST_CHOICES) {
        column.heights = column.values.map((value) => column.choices.indexOf(value));
      }
    }
    if (column.heights) column.extent = extent(column.heights);
  }

  function axes() {
    const all = element("variables").checked;
    return columns.filter((column) => column.heights && (column.goal || all)).slice(0, MOST_AXES);
  }

  function dimension(column, index, all) {
    const [low, high] = column.extent;
    const gap = low < high ? 0 : Math.abs(low) / 10 || 1;
    const result = {
      // Plotly tells axes apart by their labels.
      label: escaped(title(column)) + "\u200b".repeat(all.slice(0, index).filter((c) => c.name === column.name).length),
      values: column.heights,
      range: column.goal === "max" ? [high + gap, low - gap] : [low - gap, high + gap],
      tickformat: `.${Math.min(digits(column), 8) - 2}~g`,
    };
    if (column.choices) {
      result.tickvals = column.choices.map((_, place) => place);
      result.ticktext = column.choices.map(escaped);
    }
    if (ranges.has(column)) result.constraintrange = ranges.get(column);
    return result;
  }

  // Enough to tell a column's values apart.
  function digits(column) {
    const [low, high] = column.extent;
    const size = Math.max(Math.abs(low), Math.abs(high));
    return low < high ? Math.min(Math.max(Math.ceil(Math.log10(size / (high - low))) + 4, 6), 15) : 6;
  }

  function draw() {
    const [low, high] = columns[0].extent;
    const shades = columns[0].heights.map((value) => (value - low) / (high - low || 1));
    const line = marked === null
      ? { color: shades, colorscale: "Viridis", cmin: 0, cmax: 1.1 }
      : { color: rows.map((row) => +(row === marked)), colorscale: [[0, "#b9c6d8"], [1, "#d6002a"]], cmin: 0, cmax: 1 };
    const dimensions = axes().map(dimension);
    const trace = { type: "parcoords", dimensions, line, labelangle: dimensions.length > 7 ? -20 : 0 };
    const layout = { margin: { l: 80, r: 100, t: 80, b: 30 }, font: { size: 14 } };
    return Plotly.react(chart, [trace], layout, { displayModeBar: false, responsive: true });
  }

  function chosen() {
    const within = (row) =>
      [...ranges].every(([column, pairs]) => {
        const value = column.heights[row];
        const slack = 1e-9 * (column.extent[1] - column.extent[0]);
        return pairs.some(([a, b]) => Math.min(a, b) - slack <= value && value <= Math.max(a, b) + slack);
      });
    const { column, sign } = order;
    const before = (a, b) => (column.values[a] > column.values[b]) - (column.values[a] < column.values[b]);
    return rows.filter(within).sort((a, b) => sign * before(a, b));
  }

  function fillTable() {
    const kept = chosen();
    const body = document.createElement("tbody");
    for (const row of kept.slice(0, limit)) {
      const line = body.insertRow();
      line.className = row === marked ? "marked" : "";
      line.onclick = () => {
        marked = marked === row ? null : row;
        update();
      };
      for (const column of [counter, ...columns]) {
        const value = column.values[row];
        const isExact = typeof value !== "number" || Number.isInteger(value);
        line.insertCell().textContent = isExact ? value : +value.toPrecision(digits(column));
      }
    }
    document.querySelector("tbody").replaceWith(body);
    element("count").textContent = `${kept.length} of ${rows.length} designs`;
    element("more").hidden = kept.length <= limit;
  }

  function update() {
    fillTable();
    return draw();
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
    fillTable();
  }

  function download() {
    const cell = (value) => {
      if (typeof value === "number") return value;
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
      fillTable();
    };
  }
  element("variables").parentElement.hidden = !columns.some((column) => column.heights && !column.goal);
  element("variables").onchange = () => {
    for (const column of ranges.keys()) if (!axes().includes(column)) ranges.delete(column);
    update();
  };
  element("reset").onclick = () => {
    ranges.clear();
    marked = null;
    update();
  };
  element("more").onclick = () => {
    limit += PAGE;
    fillTable();
  };
  element("download").onclick = download;
  update().then(() => {
    chart.on("plotly_restyle", readBrushes);
    document.body.dataset.ready = "true";
  });
})();
