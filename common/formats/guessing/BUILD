cc_library(
    name = "guessing",
    srcs = [
        "permutation_lists.cc",
        "permutation_lists.h",
        "table_pairing.cc",
        "table_reading.cc",
        "table_reading.h",
        "written_table.cc",
    ],
    hdrs = [
        "table_pairing.h",
        "written_table.h",
    ],
    visibility = ["//common/formats/codecs:__pkg__"],
    deps = [
        "//common/formats:parser",
        "//common/formats/text",
        "@system//:absl",
    ],
)
