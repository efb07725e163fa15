filegroup(
    name = "files",
    testonly = True,
    srcs = glob(["**"]),
    visibility = ["//tests/portability:__pkg__"],
)
