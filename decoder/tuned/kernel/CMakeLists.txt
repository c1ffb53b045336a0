# One source, compiled for each tier. Only these files get instruction-set flags.
function(polar_add_tier tier)
    add_library(polar_${tier} OBJECT
        arrange.c frame_readout.c frame_sc.c lanes_sc_narrow.c lanes_sc_wide.c list_any.c
        list_medium.c list_narrow.c list_short.c load.c long_list.c quantize.c sc.c survey_bytes.c
        table.c)
    target_include_directories(polar_${tier} PRIVATE ../../include ${PROJECT_SOURCE_DIR})
    target_compile_definitions(polar_${tier} PRIVATE POLAR_TIER=${tier} POLAR_TIER_${tier})
    target_compile_options(polar_${tier} PRIVATE ${POLAR_OPTIONS} -Wno-psabi ${ARGN})
    set(POLAR_TIER_OBJECTS ${POLAR_TIER_OBJECTS} $<TARGET_OBJECTS:polar_${tier}> PARENT_SCOPE)
    set_property(GLOBAL APPEND PROPERTY POLAR_TIERS ${tier})
endfunction()

polar_add_tier(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    # Without a preferred width, gcc copies vectors in halves and then stalls on reading them whole.
    polar_add_tier(avx2 -mavx2 -mprefer-vector-width=256)
    polar_add_tier(avx512 -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    polar_add_tier(neon)
endif()
set(POLAR_TIER_OBJECTS ${POLAR_TIER_OBJECTS} PARENT_SCOPE)
