"""What the app says as it writes a document. {document} is a noun, such as "report"."""

TITLE = "Export the {document}"
WRITING = "Writing the {document}"
STILL_WRITING = "The last {document} is still being written. Export again when it is done."
WROTE = "Wrote {path}."
