add_custom_target(fuzzers)

# polard_add_fuzzer(NAME SOURCES file... [LIBRARIES lib...])
# Seed inputs go in corpus/NAME/ and an optional dictionary in NAME.dict. Without POLARD_FUZZ the
# sources are still compiled, so that they stay in step with the code and reach the linter.
function(polard_add_fuzzer name)
    cmake_parse_arguments(FUZZER "" "" "SOURCES;LIBRARIES" ${ARGN})
    if(POLARD_FUZZ)
        add_executable(fuzz_${name} ${FUZZER_SOURCES})
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
        set_target_properties(fuzz_${name} PROPERTIES
            OUTPUT_NAME ${name}
            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzzers)
        add_dependencies(fuzzers fuzz_${name})
    else()
        add_library(fuzz_${name} OBJECT ${FUZZER_SOURCES})
    endif()
    target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(fuzz_${name} PRIVATE ${FUZZER_LIBRARIES} polar_static m)
endfunction()

polard_add_fuzzer(spec SOURCES spec.c)
polard_add_fuzzer(input SOURCES input.c LIBRARIES polarctl_input)
polard_add_fuzzer(framing SOURCES framing.c LIBRARIES polard_proto)
polard_add_fuzzer(messages SOURCES messages.c ../daemon/rig.c LIBRARIES polard_service)
polard_add_fuzzer(config SOURCES config.c LIBRARIES polard_service)
