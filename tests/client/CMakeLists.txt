add_subdirectory(polarctl)
add_subdirectory(input)
add_subdirectory(lib)
