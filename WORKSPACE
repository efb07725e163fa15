workspace(name = "bitrade")

load("//third_party:workspace.bzl", "bitrade_workspace")

bitrade_workspace()

local_repository(
    name = "outside",
    path = "tests/compatibility/outside",
)
