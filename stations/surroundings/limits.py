"""How large the files of a site's surroundings can be."""

MOST_TILES = 16
MOST_RASTER_BYTES = 2 * 2**30  # of all the tiles together
MOST_BUILDING_BYTES = 200 * 2**20  # unpacked
MOST_BUILDINGS, MOST_CORNERS = 50_000, 1_000_000  # that are kept
MOST_EMPTY = 20  # buildings where nobody can be, whose reasons share one page of the exhibit
