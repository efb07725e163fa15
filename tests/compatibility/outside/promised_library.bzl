"""Holds a library to the headers that a release promised, without compiling anything."""

def _promised_library(ctx):
    library = ctx.attr.library[CcInfo]
    given = [header.short_path for header in library.compilation_context.headers.to_list()]
    missing = [header for header in ctx.attr.headers if header not in given]
    if missing:
        fail("{} no longer gives {}. Leave a forwarding header in its hdrs.".format(
            ctx.attr.name,
            ", ".join(missing),
        ))
    return [library]

promised_library = rule(
    doc = "The same as `library`, but fails unless that gives each of `headers`.",
    implementation = _promised_library,
    attrs = {
        "headers": attr.string_list(),
        "library": attr.label(providers = [CcInfo]),
    },
)
