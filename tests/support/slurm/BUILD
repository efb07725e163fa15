cc_library(
    name = "scripted_system",
    testonly = True,
    hdrs = ["scripted_system.h"],
    visibility = ["//launcher:__pkg__"],
    deps = [
        "//launcher:slurm",
        "@system//:absl",
    ],
)
