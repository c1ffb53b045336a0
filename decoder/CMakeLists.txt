add_library(polar_objects OBJECT error.c settings.c tuned/plan.c)
target_include_directories(polar_objects PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
# Fused multiply-adds would round differently from one kernel to the next.
target_compile_options(polar_objects PRIVATE -ffp-contract=off -fno-math-errno)
target_link_libraries(polar_objects PUBLIC m)
add_subdirectory(code)

# The programs and tests link the static library; users get the shared one.
add_library(polar_static STATIC $<TARGET_OBJECTS:polar_objects>)
add_library(polar SHARED $<TARGET_OBJECTS:polar_objects>)
set_target_properties(polar PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
foreach(library polar polar_static)
    target_include_directories(${library} PUBLIC
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${library} PRIVATE m)
endforeach()
