exports_files(
    ["diameter.py"],
    visibility = ["//tests:__subpackages__"],
)
