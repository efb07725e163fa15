exports_files(["running.md"])
