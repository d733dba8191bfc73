/** A raster as a file for a GIS. */

import { button, icon } from "../../../ui/dom.js";
import { download } from "../../../ui/download.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { RequestOf } from "../../../engine/driftfield.js" */

const labels = { netcdf: "NetCDF", geotiff: "GeoTIFF", csv: "CSV" };

/**
 * A button for each format.
 * @param {{engine: Client, task: ReturnType<typeof import("../task.js").createTask>, stem: string}} writer
 * @param {(keyof typeof labels)[]} formats
 * @param {() => RequestOf<"writeRaster">["raster"]} rasterOf
 */
export function rasterButtons({ engine, task, stem }, formats, rasterOf) {
  return formats.map((format) => {
    const save = () =>
      task.run(`Writing the ${labels[format]} file`, async (watch) => {
        const { bytes, extension, mediaType } = await engine.call("writeRaster", { raster: rasterOf(), format }, watch);
        download(`${stem}.${extension.replace(/^\./, "")}`, new Blob([bytes], { type: mediaType }));
      });
    return button([icon("download"), labels[format]], save);
  });
}
