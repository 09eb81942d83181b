// The map under a site's plan, and the way between its meters, degrees and pixels.
const RADIANS = Math.PI / 180;
const [EQUATOR_M, ECCENTRICITY_2] = [6378137, 0.00669438]; // WGS84
const EQUATOR_PIXELS_A_METER = 256 / (2 * Math.PI * EQUATOR_M); // at zoom 0

export class SiteMap {
  constructor(container, origin) {
    this.origin = origin;
    // The plan is drawn anew at each move, so nothing is animated. It has its own keys.
    this.leaflet = L.map(container, {
      center: origin, zoom: 18, minZoom: 3, maxZoom: 25, zoomSnap: 0, wheelPxPerZoomLevel: 200,
      zoomAnimation: false, fadeAnimation: false, inertia: false, bounceAtZoomLimits: false,
      keyboard: false, doubleClickZoom: false, boxZoom: false, scrollWheelZoom: false,
      zoomControl: false, attributionControl: false, tapHold: false,
    });
  }

  // Meters east and north of the origin, as the server has them to within millimeters.
  toMeters([latitude, longitude]) {
    const middle = ((latitude + this.origin[0]) / 2) * RADIANS;
    const apart = L.Util.wrapNum(longitude - this.origin[1], [-180, 180]) * RADIANS;
    const flat = 1 - ECCENTRICITY_2 * Math.sin(middle) ** 2;
    const east = (apart * EQUATOR_M * Math.cos(middle)) / Math.sqrt(flat);
    const north = ((latitude - this.origin[0]) * RADIANS * EQUATOR_M * (1 - ECCENTRICITY_2)) / flat ** 1.5;
    const turn = (apart * Math.sin(middle)) / 2; // meridians converge
    return [east * Math.cos(turn) - north * Math.sin(turn), north * Math.cos(turn) + east * Math.sin(turn)];
  }

  toDegrees([east, north]) {
    const [perMeter, found] = [1 / (EQUATOR_M * RADIANS), [...this.origin]];
    for (let step = 0; step < 4; step++) {
      const there = this.toMeters(found);
      found[0] += (north - there[1]) * perMeter;
      found[1] += ((east - there[0]) * perMeter) / Math.cos(found[0] * RADIANS);
    }
    return found;
  }

  get scale() {
    return (EQUATOR_PIXELS_A_METER * 2 ** this.leaflet.getZoom()) / Math.cos(this.origin[0] * RADIANS);
  }

  get center() {
    const { x, y } = this.leaflet.getSize();
    return this.pointAt([x / 2, y / 2]);
  }

  pointAt(spot) {
    const { lat, lng } = this.leaflet.containerPointToLatLng(spot);
    return this.toMeters([lat, lng]);
  }

  // From meters to pixels, as the map now stands. Within one view, that is a plain stretch.
  get projection() {
    const corner = this.leaflet.getPixelBounds().min;
    const exact = (point) => this.leaflet.project(this.toDegrees(point)).subtract(corner);
    const [east, north] = this.center;
    const at = exact([east, north]);
    const [a, b] = [[east + 1, north], [east, north + 1]].map((point) => exact(point).subtract(at));
    return ([e, n]) => [at.x + a.x * (e - east) + b.x * (n - north), at.y + a.y * (e - east) + b.y * (n - north)];
  }

  show(center, scale = this.scale) {
    const zoom = this.leaflet.getZoom() + Math.log2(scale / this.scale);
    this.leaflet.setView(this.toDegrees(center), zoom, { animate: false });
  }

  // Each tile that is asked for tells its server where the site is.
  showTiles(address, isShown, onFailure) {
    this.tiles?.remove();
    if (!isShown) return;
    const tiles = (this.tiles = L.tileLayer(address, { maxZoom: 25, maxNativeZoom: 19 }));
    let hasAny = false;
    tiles.on("loading", () => (hasAny = false)).on("tileload", () => (hasAny = true));
    // No server says how far in its tiles go, so it is asked for coarser ones until it has some.
    tiles.on("load", () => {
      const zoom = Math.min(tiles.options.maxNativeZoom, Math.round(this.leaflet.getZoom()));
      if (hasAny || tiles !== this.tiles) return;
      if (zoom <= 14) return onFailure();
      tiles.options.maxNativeZoom = zoom - 1;
      setTimeout(() => this.leaflet.hasLayer(tiles) && tiles.remove().addTo(this.leaflet));
    });
    tiles.addTo(this.leaflet);
  }
}
