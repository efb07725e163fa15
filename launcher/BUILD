load("//third_party:joined_library.bzl", "joined_library")

cc_library(
    name = "launcher",
    srcs = [
        "launcher.cc",
        "report.cc",
        "report.h",
    ],
    hdrs = ["launcher.h"],
    visibility = ["//cli:__pkg__"],
    deps = [
        ":call",
        ":commands",
        ":jobs",
        ":logs",
        ":run_folder",
        ":slurm",
        "//common/util",
        "@system//:absl",
        "@system//:json",
    ],
)

joined_library(
    name = "slurm",
    srcs = [
        "sbatch_options.cc",
        "slurm.cc",
        "system.cc",
    ],
    hdrs = [
        "sbatch_options.h",
        "slurm.h",
        "system.h",
    ],
    visibility = ["//tests/support/slurm:__pkg__"],
    deps = [
        "//common/util",
        "//common/util:log",
        "@system//:absl",
    ],
)

cc_library(
    name = "run_folder",
    srcs = ["run_folder.cc"],
    hdrs = ["run_folder.h"],
    deps = [
        ":slurm",
        "//common/util",
        "@system//:absl",
        "@system//:openssl",
    ],
)

[cc_library(
    name = name,
    srcs = [name + ".cc"],
    hdrs = [name + ".h"],
    deps = [
        ":slurm",
        "//common/util",
        "//common/util:log",
        "@system//:absl",
    ] + deps,
) for name, deps in [
    ("call", []),
    (
        "commands",
        [
            ":call",
            ":run_folder",
        ],
    ),
    (
        "jobs",
        [
            ":run_folder",
            "@system//:json",
        ],
    ),
    (
        "logs",
        [":run_folder"],
    ),
]]

# tests/deploy runs the launcher on a real Slurm.
cc_test(
    name = "launcher_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":call",
        ":commands",
        ":jobs",
        ":logs",
        ":run_folder",
        ":slurm",
        "//tests/support/slurm:scripted_system",
        "@system//:absl",
        "@system//:gtest",
    ],
)
