add_subdirectory(polarctl)
add_subdirectory(input)
