// Draws an index's intraday levels, and follows them as they are published.

const card = document.querySelector("[data-live]");
const plot = card.querySelector(".plot");
const chart = echarts.init(plot);
const say = (part, text) => (card.querySelector(`[data-${part}]`).textContent = text);

// A time carries Amsterdam's offset. Its clock face is drawn as if it were UTC, so that the reader's own zone plays no part.
const face = (row) => Date.parse(`${row.time.slice(0, 19)}Z`);
const clock = (row) => row.time.slice(11, 19);
const isOfficial = (row) => ["opening", "live", "closing"].includes(row.status);
const LONGEST_GAP = 90_000;

let levels = [];
let frame;

// A canvas cannot read light-dark(), so an element resolves it.
function colour(name) {
    const probe = card.appendChild(document.createElement("i"));
    probe.style.color = `var(--${name})`;
    const { color } = getComputedStyle(probe);
    probe.remove();
    return color;
}

// The line breaks where publication did, and where the levels are of the other kind.
const points = (official) =>
    levels.flatMap((row, at) => [
        ...(at > 0 && face(row) - face(levels[at - 1]) > LONGEST_GAP ? [[face(row) - 1, null]] : []),
        [face(row), isOfficial(row) === official ? Number(row.level) : null],
    ]);

const nearest = (time) => levels.findLast((row) => face(row) <= time) ?? levels[0];

function tell() {
    const [last, opening] = [levels.at(-1), levels.find((row) => row.status === "opening")];
    const sorted = levels.filter(isOfficial).toSorted((one, other) => one.level - other.level);
    say("latest", last ? `${last.level} at ${clock(last)} on ${last.time.slice(0, 10)}, ${last.status}` : "No level is published yet.");
    say("range", opening ? `Open ${opening.level}, high ${sorted.at(-1).level}, low ${sorted[0].level}` : "");
}

function tip([point]) {
    const row = nearest(point.axisValue);
    return Object.assign(document.createElement("div"), { className: "tip", textContent: `${clock(row)}: ${row.level}, ${row.status}` });
}

function paint() {
    const [soft, line] = ["soft", "line"].map(colour);
    const text = { color: soft, fontSize: 11, fontFamily: getComputedStyle(card).fontFamily };
    const series = (official, color, type) => ({
        type: "line", data: points(official), color, showSymbol: levels.length < 3, lineStyle: { width: 1.5, type }, emphasis: { disabled: true },
    });
    chart.setOption({
        animation: false,
        useUTC: true,
        grid: { left: 24, right: 62, top: 16, bottom: 32 },
        xAxis: { type: "time", axisLine: { lineStyle: { color: line } }, axisLabel: { ...text, hideOverlap: true, formatter: "{HH}:{mm}" } },
        yAxis: { scale: true, position: "right", axisLabel: text, splitLine: { lineStyle: { color: line } } },
        tooltip: { trigger: "axis", confine: true, padding: 0, borderWidth: 0, backgroundColor: "transparent", transitionDuration: 0, formatter: tip },
        series: [series(true, colour("series-0"), "solid"), series(false, colour("warn"), "dotted")],
    });
}

function take(rows) {
    for (const row of rows) {
        // A new day starts a new chart, and a restated close takes the place of the first.
        if (row.time.slice(0, 10) !== levels[0]?.time.slice(0, 10)) levels = [];
        if (row.time === levels.at(-1)?.time) levels.pop();
        levels.push(row);
    }
    tell();
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(paint);
}

function follow(position) {
    const stream = new EventSource(`${card.dataset.stream}?after=${position}`);
    stream.addEventListener("levels", (event) => take(JSON.parse(event.data)));
    stream.onopen = () => say("connection", "Following");
    stream.onerror = () => say("connection", stream.readyState === EventSource.CLOSED ? "Not following: load the page again" : "Connecting again");
}

chart.getZr().on("click", ({ offsetX, offsetY }) => {
    if (levels.length === 0 || !chart.containPixel("grid", [offsetX, offsetY])) return;
    const address = new URL(location);
    address.searchParams.set("time", nearest(chart.convertFromPixel("grid", [offsetX, offsetY])[0]).time.slice(0, 19));
    address.hash = "tick";
    location.assign(address);
});
new ResizeObserver(() => chart.resize()).observe(plot);
document.addEventListener("theme", paint);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);

try {
    const soFar = await (await fetch(card.dataset.live)).json();
    take(soFar.levels);
    if (card.dataset.stream) follow(soFar.position);
} catch {
    say("connection", "The levels could not be read: load the page again");
}
card.dataset.drawn = "";
