polard_add_suite(input_stream SOURCES stream.c LIBRARIES polarctl_input)

add_executable(input_dump dump.c)
set_target_properties(input_dump PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(input_dump PRIVATE polarctl_input)
polard_add_pytest(input_files .)
