# The kernels count on -O3's unrolling and vectorising, whatever the build's own level. Fused
# multiply-adds would round differently from one tier to the next.
set(POLAR_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3> -ffp-contract=off -fno-math-errno)

add_library(polar_objects OBJECT
    decoder.c engines.c error.c llr.c scratch.c settings.c settings_text.c
    reference/reference.c reference/scl.c
    tuned/plan.c tuned/sc_steps.c tuned/tuned.c)
target_include_directories(polar_objects PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(polar_objects PRIVATE ${POLAR_OPTIONS})
target_link_libraries(polar_objects PUBLIC m)
foreach(folder channel code diagnose nr schedule soft text tuned/kernel)
    add_subdirectory(${folder})
endforeach()

# The programs and tests link the static library; users get the shared one.
add_library(polar_static STATIC $<TARGET_OBJECTS:polar_objects> ${POLAR_TIER_OBJECTS})
add_library(polar SHARED $<TARGET_OBJECTS:polar_objects> ${POLAR_TIER_OBJECTS})
set_target_properties(polar PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
foreach(library polar polar_static)
    target_include_directories(${library} PUBLIC
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${library} PRIVATE m)
endforeach()
