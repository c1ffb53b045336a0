add_library(polarctl_input STATIC
    binary.c characters.c element.c npy_header.c payload.c reader.c row.c rows.c source.c table.c
    transposer.c)
target_include_directories(polarctl_input PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(polarctl_input PUBLIC polar_static PRIVATE m)
