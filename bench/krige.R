# Block kriging with fixed parameters and no totals. Prints the seconds that `krige` alone takes.
suppressPackageStartupMessages({
  library(sf)
  library(gstat)
})
files <- commandArgs(trailingOnly = TRUE)
plots <- suppressWarnings(st_centroid(st_read(files[1], quiet = TRUE)))
blowdowns <- st_read(files[2], quiet = TRUE)
model <- vgm(psill = 12000, "Exp", range = 300, nugget = 10000)
took <- system.time(krige(volume ~ height_mean, plots, blowdowns, model, debug.level = 0))
cat(took[["elapsed"]])
