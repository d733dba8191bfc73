# Times GpGp's default space-time fit for bench/analyse.js: Rscript one-fit.R FOLDER
# It reads FOLDER/data.csv, and prints lines of "@ name value".

if (!requireNamespace("GpGp", quietly = TRUE)) quit()
cat("@ GpGp", as.character(packageVersion("GpGp")), "\n")
set.seed(1)
readings <- read.csv(file.path(commandArgs(trailingOnly = TRUE)[1], "data.csv"))
taken <- system.time(GpGp::fit_model(readings$value, as.matrix(readings[c("x", "y", "t")]), covfun_name = "matern_spacetime", silent = TRUE))
cat("@ seconds", taken[["elapsed"]], "\n@ processor", taken[["user.self"]], "\n")
