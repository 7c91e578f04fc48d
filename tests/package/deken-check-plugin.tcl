# Has the package manager in Pd's own window read a package's name and install it.

proc deken_check {package folder} {
    lassign [::deken::utilities::parse_filename [file tail $package]] name version platforms
    set fits [::deken::architecture_match $platforms]
    set ::deken::add_to_path 0
    ::deken::install_package $package "" $folder
    return "$name $version fits $fits"
}

# Pd first tells its window which platform it is.
after 1000 {
    catch {deken_check $::env(STRUCK_DEK) $::env(STRUCK_INTO)} answer
    puts stderr "deken: $answer"
}
