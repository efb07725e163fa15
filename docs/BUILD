exports_files([
    "deploying.md",
    "running.md",
])
