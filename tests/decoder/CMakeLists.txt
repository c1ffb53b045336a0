add_subdirectory(code)

add_library(decoder_trial OBJECT trial.c)
target_include_directories(decoder_trial PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(decoder_trial PUBLIC polar_static m)

foreach(suite api evidence kernels llrs schedule)
    polard_add_suite(decoder_${suite} SOURCES ${suite}.c LIBRARIES code_fixtures decoder_trial)
endforeach()
