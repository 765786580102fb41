"""What a front end needs to speak, count and fail as the engine does. It may change."""

# ruff: noqa: F401
from .base import limits
from .base.arrays import Bools, Floats, Ints, chunks
from .base.errors import not_written, replacing
from .base.labels import text_of
from .base.messages import Grave, Note, Remark, language, listing, number, ranked, rounded
from .base.progress import SILENT, Progress
from .geometry.area_fractions import Box
from .geometry.repair import read_polygons
from .inputs.assumptions import SHARED_ERROR_WITH_RECEIPTS
from .inputs.damage import look_like_classes, pairs, read_damage
from .inputs.heights import AboveGround, height_drops
from .inputs.plots import OTHER
from .inputs.raster import geotransform, model_grid
from .inputs.regions import Regions
from .stages.stage1_stan import describe
from .tasks.plausibility import about_cubic_metres
from .tasks.stock_map import MapFrame, Tile
from .tasks.summaries import variogram
