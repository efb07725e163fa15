filegroup(
    name = "files",
    testonly = True,
    srcs = glob(
        ["**"],
        exclude = ["kubernetes/run.*"],
    ),
    visibility = ["//tests/deploy:__pkg__"],
)
