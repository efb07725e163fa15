package(default_testonly = True)

cc_binary(
    name = "kernel_benchmark",
    srcs = ["kernel_benchmark.cc"],
    visibility = ["//tests/benchmark:__pkg__"],
    deps = [
        "//common/search/species",
        "//common/search/species:walk",
        "//tests/support/species:random_species",
        "@system//:benchmark",
    ],
)

cc_binary(
    name = "paper_benchmark",
    srcs = ["paper_benchmark.cc"],
    tags = ["manual"],
    deps = [
        "//common/counting",
        "//common/search/paper",
        "@system//:absl",
    ],
)

cc_binary(
    name = "walk_once",
    srcs = ["walk_once.cc"],
    tags = ["manual"],
    deps = [
        "//common/search/species:walk",
        "//tests/support/species:random_species",
    ],
)
