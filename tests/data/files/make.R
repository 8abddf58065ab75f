# Writes the R files beside it: Rscript make.R
counts <- c(31, 5, 3, 1, 25, 10, 19, 55, 22, 6, 65, 346)
pilot <- data.frame(
  id = seq_len(sum(counts)),
  Rapid = factor(rep(rep(c("pos", "pos", "neg", "neg"), 3), counts), c("pos", "neg")),
  Standard = rep(rep(c(TRUE, FALSE), 6), counts),
  disease = rep(rep(c(1, 0, NA), each = 4), counts)
)
saveRDS(pilot, "gzip.rds")
saveRDS(pilot, "ascii.rds", ascii = TRUE, version = 2)
labelled <- pilot
labelled$disease <- structure(
  rep(rep(c(1, 2, 9), each = 4), counts),
  labels = c(Yes = 1, No = 2, Refused = 9), na_values = 9, class = c("haven_labelled_spss", "haven_labelled")
)
saveRDS(labelled, "haven.rds", compress = "bzip2")
followup <- pilot[1:36, ]
save(pilot, followup, file = "two.rda", compress = "xz")
fit <- glm(disease ~ Rapid, binomial, pilot)
others <- list(as.raw(1:3), .BaseNamespaceEnv, as.environment("package:stats"))
save(fit, others, pilot, file = "fit.rda", compress = "xz")
# Loading this in R, and touching `trap`, would write a file.
delayedAssign("trap", writeLines("ran", "ran.txt"))
helper <- eval(parse(text = "function() writeLines('ran', 'ran.txt')", keep.source = FALSE))
save(helper, pilot, file = "code.rda")
save(trap, pilot, file = "promise.rda", eval.promises = FALSE)
