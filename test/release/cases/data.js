import { gzipSync } from "node:zlib";
import { call } from "./call.js";
import { dateOf, fileOf, longPanel, panel, stationFile } from "./inputs.js";

const sites = fileOf(["name,longitude,latitude", "Ash,-8.1,53.2", "Elm,-7.4,53.9", "Oak,-6.9,52.8"]);
const wide = fileOf(["year,month,day,Ash,Elm,Oak", ...[1, 2, 3, 4].map((day) => `2020,2,${day},${day + 0.5},${day * 2},${9 - day}`)]);
const european = fileOf(["east;north;when;level", "1,5;2;03/04/2020;7,25", "2,5;1;03/04/2020;none", "1,5;2;04/04/2020;6,5", "2,5;1;04/04/2020;-1", "2,5;1;05/04/2020;3"]);
const mixed = fileOf(["x,y,t,variable,value", ...[0, 1, 2, 3, 4, 5].flatMap((i) => [`${i % 2},${i % 2},${i >> 1},wind,${i}`, `${i % 2},${i % 2},${i >> 1},rain,${i * i}`])]);
const deep = fileOf(["a,b,c,d,e,f", "0,1,2,0,5.5,1", "1,0,3,0,4.5,", "0,1,2,1,6.5,3", "1,0,3,1,2.5,4", "1,0,3,1,2.75,5"]);
const years = fileOf(["x,date,value", ...[...longPanel.value, ...longPanel.value].map((value, i) => `${i % 3},${dateOf(Math.floor(i / 3))},${value}`)]);

/** @type {(options: object, bytes?: Uint8Array) => (df: any) => Promise<object>} */
const preparing = (options, bytes) => async (df) => ({ data: await df.read(bytes ? { bytes } : { bytes: stationFile, value: "speed" }), ...options });

export const dataCases = [
  call("read", "named stations, degrees and dates", { bytes: stationFile, value: "speed" }),
  call("read", "gzip, with the columns given", {
    bytes: new Uint8Array(gzipSync(stationFile)),
    ...{ x: "lon", y: "lat", time: "date", value: "height", site: "", coordinates: "planar", timeUnit: "hour" },
  }),
  call("read", "a wide table and its sites", { bytes: wide, sites, time: "year+month+day", coordinates: "geographic" }),
  call("read", "decimal commas", { bytes: european, x: "east", y: "north", time: "when", value: "level", decimal: ",", dateOrder: "day-first", missing: ["none", -1] }),
  call("read", "one of several variables", { bytes: mixed, variable: "rain" }),
  call("read", "three dimensions and a covariate", { bytes: deep, x: "a", y: "b", z: "c", time: "d", value: "e", covariates: ["f"] }),
  call("read", "points like other data", async (df) => ({
    bytes: fileOf(["lon,lat,date", "-7.8,53.3,2021-02-03", "-7.5,53.1,2021-02-04"]),
    like: (await df.read({ bytes: stationFile, value: "speed" })).units,
  })),

  call("prepare", "plain arrays", { data: panel, only: [1, 2, 5], from: 3, to: 20, transform: "log", offset: 1 }),
  call("prepare", "sites and dates", preparing({ omit: ["S2"], from: "2021-01-03", to: "2021-01-25", transform: "sqrt", siteMeans: true, scale: "site" })),
  call("prepare", "a season and a regression", preparing({ harmonics: 2, period: 10, regress: ["height", "x"], trainTo: "2021-01-20" })),
  call("prepare", "scaled by time", preparing({ scale: "time" })),
  call("prepare", "calendar days", preparing({ calendarDays: true }, years)),
  ...["wind", "wind-anomalies", "temperature", "forecast"].map((preset) => call("prepare", `the preset ${preset}`, preparing({ preset }, years))),
  call("prepare", "a recipe undone", async (df) => ({ data: await df.prepare(await preparing({ transform: "log", siteMeans: true })(df)), transform: "none" })),
];
