// Draws a page's chart with Apache ECharts. The zoom is kept in the address.

const card = document.querySelector("[data-chart]");
const plot = card.querySelector(".plot");
const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
};
const load = async (address) => {
    const response = await fetch(address);
    if (!response.headers.get("content-type")?.includes("json")) throw new Error(`${response.status}`);
    return response.json();
};

const KINDS = {
    action: { label: "Actions", symbol: "circle", size: 7 },
    review: { label: "Reviews", symbol: "diamond", size: 10 },
    restatement: { label: "Restatements", symbol: "triangle", size: 13 },
    dividend: { label: "Dividends", symbol: "circle", size: 6 },
};
const MOST_MARKS_TOLD = 6;

// A canvas cannot read light-dark(), so an element resolves it.
function colour(name) {
    const probe = card.appendChild(make("i"));
    probe.style.color = `var(--${name})`;
    const { color } = getComputedStyle(probe);
    probe.remove();
    return color;
}

const grouped = (digits) => digits?.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")) ?? "";

function swatch(variable, kind = "") {
    const element = make("i", { className: `swatch ${kind}` });
    element.style.color = `var(--${variable})`;
    return element;
}

function draw({ dates, series }) {
    const chart = echarts.init(plot);
    const last = dates.length - 1;
    const indexOf = (day) => (dates[last] < day ? last : dates.findIndex((one) => one >= day));
    const at = card.dataset.at ? dates.findLastIndex((one) => one <= card.dataset.at) : -1;
    const hidden = new Set(series.length > 1 ? ["dividend"] : []);
    let marks = new Map();
    let cursor = at < 0 ? last : at;

    // Names are users' text, so the tooltip is built of text nodes and never of markup.
    const marksOn = (index) => marks.get(index) ?? [];
    const tip = (index) =>
        make("div", { className: "tip" },
            make("strong", {}, dates[index]),
            ...series.map((one, place) => make("p", {}, swatch(`series-${place}`), one.name, make("b", {}, grouped(one.values[index])))),
            ...marksOn(index).slice(0, MOST_MARKS_TOLD).map((mark) => make("p", {}, swatch(`mark-${mark.kind}`, mark.kind), mark.what)),
            marksOn(index).length > MOST_MARKS_TOLD ? `and ${marksOn(index).length - MOST_MARKS_TOLD} more` : "");

    function paint() {
        const [soft, line, accent, ground] = ["soft", "line", "accent", "card"].map(colour);
        const text = { color: soft, fontSize: 11, fontFamily: getComputedStyle(card).fontFamily };
        const lines = series.map((one, place) => ({
            id: one.name,
            type: "line",
            data: hidden.has(one.name) ? [] : one.values.map((value) => (value === null ? null : Number(value))),
            color: colour(`series-${place}`),
            showSymbol: dates.length < 3,
            lineStyle: { width: place === 0 ? 1.7 : 1.1 },
            emphasis: { disabled: true },
            z: 4 - place,
            markLine: { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: colour("warn") }, data: place === 0 && at >= 0 ? [{ xAxis: at }] : [] },
        }));
        const dots = Object.entries(KINDS).map(([kind, { symbol, size }]) => ({
            id: kind,
            type: "scatter",
            data: [...marks].filter(([, list]) => !hidden.has(kind) && list.some((mark) => mark.kind === kind)).map(([index]) => [index, Number(series[0].values[index])]),
            symbol,
            symbolSize: size,
            itemStyle: { color: colour(`mark-${kind}`), borderColor: ground, borderWidth: 1, opacity: 1 },
            z: 6,
        }));
        chart.setOption({
            animation: false,
            grid: { left: 14, right: 62, top: 16, bottom: 68 },
            xAxis: { type: "category", data: dates, boundaryGap: false, axisLine: { lineStyle: { color: line } }, axisTick: { show: false }, axisLabel: { ...text, hideOverlap: true, alignMinLabel: "left", padding: [0, 26] } },
            yAxis: { scale: true, position: "right", axisLabel: text, splitLine: { lineStyle: { color: line } } },
            tooltip: { trigger: "axis", confine: true, padding: 0, borderWidth: 0, backgroundColor: "transparent", transitionDuration: 0, axisPointer: { lineStyle: { color: soft } }, formatter: ([point]) => tip(indexOf(point.axisValue)) },
            dataZoom: [
                { type: "inside", zoomOnMouseWheel: "ctrl", minValueSpan: 4 },
                {
                    type: "slider", left: 14, right: 62, height: 24, bottom: 12, brushSelect: false, showDetail: false, minValueSpan: 4, borderColor: line,
                    fillerColor: echarts.color.modifyAlpha(accent, 0.12), handleStyle: { color: ground, borderColor: soft },
                    dataBackground: { lineStyle: { color: soft }, areaStyle: { opacity: 0 } },
                    selectedDataBackground: { lineStyle: { color: accent }, areaStyle: { opacity: 0 } },
                },
            ],
            series: [...lines, ...dots],
        });
    }

    function toggle(key, label, sign) {
        const button = make("button", { type: "button", ariaPressed: !hidden.has(key) }, sign, label);
        button.addEventListener("click", () => {
            button.ariaPressed = hidden.delete(key) || !hidden.add(key);
            paint();
        });
        return button;
    }

    const shown = () => chart.getOption().dataZoom[0];
    const zoom = (startValue, endValue) => chart.dispatchAction({ type: "dataZoom", startValue, endValue });
    const periods = [...card.querySelectorAll("[data-months]")];

    function period(months) {
        const end = at < 0 ? last : Math.min(last, at + months * 5);
        const start = new Date(dates[end]);
        start.setUTCMonth(start.getUTCMonth() - months);
        return months ? [indexOf(start.toISOString().slice(0, 10)), end] : [0, last];
    }

    function open(index) {
        if (!card.dataset.day || !dates[index]) return;
        const address = new URL(card.dataset.day, location);
        address.searchParams.set("date", dates[index]);
        location.assign(address);
    }

    function remember() {
        const { startValue, endValue } = shown();
        const address = new URL(location);
        address.searchParams.set("zoom", `${dates[startValue]}_${dates[endValue]}`);
        history.replaceState(null, "", address);
    }

    function press() {
        const { startValue, endValue } = shown();
        const chosen = periods.findLast((button) => `${period(Number(button.dataset.months))}` === `${startValue},${endValue}`);
        periods.forEach((button) => (button.ariaPressed = button === chosen));
    }

    paint();
    const asked = new URL(location).searchParams.get("zoom")?.split("_");
    zoom(...(asked?.length === 2 ? asked.map(indexOf) : period(12)));
    press();
    let settling;
    chart.on("dataZoom", () => {
        clearTimeout(settling);
        settling = setTimeout(() => (remember(), press()), 100);
    });
    periods.forEach((button) => button.addEventListener("click", () => zoom(...period(Number(button.dataset.months)))));
    chart.getZr().on("click", ({ offsetX, offsetY }) => {
        if (chart.containPixel("grid", [offsetX, offsetY])) open(chart.convertFromPixel("grid", [offsetX, offsetY])[0]);
    });
    // ECharts would keep every turn of the wheel, and the page could not be scrolled past the chart.
    plot.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), { capture: true });
    plot.addEventListener("keydown", (event) => {
        if (event.key === "Enter") return open(cursor);
        const step = { ArrowLeft: -1, ArrowRight: 1, PageUp: -21, PageDown: 21, Home: -last, End: last }[event.key];
        if (step === undefined) return;
        event.preventDefault();
        cursor = Math.max(0, Math.min(last, cursor + step));
        const { startValue, endValue } = shown();
        const shift = Math.min(0, cursor - startValue) + Math.max(0, cursor - endValue);
        if (shift) zoom(startValue + shift, endValue + shift);
        chart.dispatchAction({ type: "showTip", x: chart.convertToPixel({ xAxisIndex: 0 }, cursor), y: 60 });
        const told = [...series.map((one) => `${one.name} ${grouped(one.values[cursor])}`), ...marksOn(cursor).map((mark) => mark.what)];
        card.querySelector("[data-readout]").textContent = `${dates[cursor]}: ${told.join("; ")}`;
    });
    if (series.length > 1) card.querySelector("[data-legend]").append(...series.map((one, place) => toggle(one.name, one.name, swatch(`series-${place}`))));
    new ResizeObserver(() => chart.resize()).observe(plot);
    document.addEventListener("theme", paint);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);

    return (list) => {
        marks = Map.groupBy(list.filter((mark) => mark.date >= dates[0] && mark.date <= dates[last]), (mark) => indexOf(mark.date));
        const kinds = Object.entries(KINDS).filter(([kind]) => list.some((mark) => mark.kind === kind));
        card.querySelector("[data-mark-legend]").append(...kinds.map(([kind, { label }]) => toggle(kind, label, swatch(`mark-${kind}`, kind))));
        paint();
    };
}

try {
    // The marks take a replay of every day, so the lines do not wait for them.
    const data = await load(card.dataset.chart);
    if (data.dates.length === 0) plot.append(make("p", { className: "empty" }, "There is nothing to draw yet."));
    else draw(data)(await load(card.dataset.marks));
} catch (failure) {
    card.querySelector("[data-readout]").textContent = `The chart is not complete (${failure.message}). Load the page again.`;
}
card.dataset.drawn = "";
