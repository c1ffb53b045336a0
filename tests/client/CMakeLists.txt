add_subdirectory(polarctl)
