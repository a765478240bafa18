# Cuts abidw's description of the library down to what the released headers promise, so that abidiff
# needs no suppressions: one that allowed a struct to grow would hide its other changes too.
#
# The first file is a description of the release. `public` and `growing` list structs' names.

function attribute(name) {
    if (!match($0, " " name "='[^']*'"))
        return ""
    return substr($0, RSTART + length(name) + 3, RLENGTH - length(name) - 4)
}

function is_among(list) {
    return index(" " list " ", " " type " ") > 0
}

/<(class|union|enum)-decl / {
    type = attribute("name")
    member = 0
}

# A release may give a meaning to reserved fields, which come last.
FNR == NR {
    if (/<class-decl / && attribute("size-in-bits") != "")
        released_size[type] = attribute("size-in-bits")
    if (/<var-decl / && attribute("name") != "reserved")
        released_members[type] = ++member
    next
}

# What is opaque, or Vulkan's, has no contents of ours to compare.
/<(class|union)-decl / && !is_among(public) {
    is_dropping = !/\/>$/
    sub(/ size-in-bits='[0-9]*'/, "")
    if (is_dropping)
        sub(/>$/, " is-declaration-only='yes'/>")
    print
    next
}
/<enumerator / && type !~ /^dxspv_/ { next }

/<class-decl / && is_among(growing) && attribute("size-in-bits") + 0 > released_size[type] + 0 {
    sub(/size-in-bits='[0-9]*'/, "size-in-bits='" released_size[type] "'")
}
/<data-member / && is_among(public) && ++member > released_members[type] { is_dropping = 1 }

NF && !is_dropping { print }
/<\/(class|union)-decl>/ || (/<\/data-member>/ && is_among(public)) { is_dropping = 0 }
