# Shows Doxygen a header as one page. Its first comment describes the page, and each "// ----" line
# starts a page under it. So the headers need no markup. Line numbers stay as they are.

function close_section() {
    if (in_section) printf "/** @} */ "
    in_section = 0
}

FNR == 1 {
    if (!match($0, /^\/\/ allot[a-z_]*\.h: /)) print FILENAME ":1: it must start with its name and subject" >"/dev/stderr"
    name = substr($2, 1, length($2) - 3)
    parent = name ~ /^allot_(io_|jobs)/ ? "allot_io_h" : name ~ /^allot(_io)?$/ ? "" : "allot_h"
    title = name == "allot" ? "The core" : name == "allot_io" ? "The file library" : name ".h"
    subject = substr($0, RLENGTH + 1)
    printf "/** @file */ /** @defgroup %s_h %s\\ilinebr ", name, title
    if (parent) printf "@ingroup %s\\ilinebr ", parent
    printf "%s", toupper(substr(subject, 1, 1)) substr(subject, 2)
    in_comment = 1
    next
}

# A line of a comment is ended only once it is known whether the comment goes on.
in_comment && /^\/\/( |$)/ {
    sub(/^\/\/ ?/, "")
    printf "\n%s", $0
    next
}

in_comment {
    print "\\ilinebr @{ */"
    in_comment = 0
}

/^\/\/ ---- / {
    close_section()
    gsub(/^\/\/ -+ | -+$/, "")
    printf "/** @defgroup %s_%d %s\\ilinebr @ingroup %s_h\\ilinebr ", name, FNR, $0, name
    in_section = in_comment = 1
    next
}

# A version alone is no description, so Doxygen is not shown it, and will complain.
/^\/\/\/ @since [0-9.]+$/ && !described { $0 = "" }
/^[A-Za-z].*\/\/\/< @since [0-9.]+$/ && !described { sub(/\/\/\/<.*/, "") }

# Doxygen would join a comment after one declaration to the comment before the next.
sub(/\/\/\/</, "/**<") { $0 = $0 " */" }

{
    described = /^\/\/\//
    print
}

END {
    close_section()
    print "/** @} */"
}
