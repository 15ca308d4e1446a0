// Small logs in the formats of well-known public ones. All their data is made up.

const two = (number) => String(number).padStart(2, "0");
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

/** A minute of traffic in each of six hours. The fourth has the most. */
export const ACCESS = lines(400, (index) => {
  const [hour, second] = index < 360 ? [Math.floor(index / 60), index % 60] : [3, index - 350];
  const [client, status] = index < 360 ? [`192.0.2.${index % 7}`, 200] : ["203.0.113.9", 401];
  return `${client} - - [17/May/2024:${two(10 + hour)}:05:${two(second)} +0200] "GET /page/${index} HTTP/1.1" ${status} 512`;
});

const STEPS = ["Receive form", "Check form", "Send answer"];
const dateOf = (run, step) => `2024-03-${two(1 + run + step * (1 + (run % 4)))}T09:00:00+01:00`;

export const PROCESS_CSV = `case:concept:name,concept:name,time:timestamp\n${lines(24, (index) => {
  const [run, step] = [Math.floor(index / 3), index % 3];
  return `run-${run},${STEPS[step]},${dateOf(run, step)}`;
})}`;

const attribute = (type, key, value) => `<${type} key="${key}" value="${value}"/>\n`;
const xesEvent = (run) => (name, step) =>
  `<event>\n${attribute("string", "concept:name", name)}${attribute("date", "time:timestamp", dateOf(run, step))}</event>\n`;

export const XES = `<log>\n${lines(8, (run) => `<trace>\n${attribute("string", "concept:name", `run-${run}`)}${STEPS.map(xesEvent(run)).join("")}</trace>`)}</log>\n`;

export const MONPOLY = lines(90, (index) => `@${1_300_000_000 + index * (index < 60 ? 9 : 8)} select(user${index % 3},db1,${index})`);

const span = { traceId: "1".repeat(32), spanId: "2".repeat(16), name: "serve", startTimeUnixNano: "1700000000000000000", endTimeUnixNano: "1700000003000000000" };

export const OTLP = JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] }, null, 2);
