add_executable(socket_load baseline.c main.c options.c pool.c report.c stream.c)
target_link_libraries(socket_load PRIVATE polard_client_static Threads::Threads m)
target_include_directories(socket_load PRIVATE ${PROJECT_SOURCE_DIR})

add_library(count_allocations MODULE count_allocations.c)

set_target_properties(socket_load count_allocations PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
