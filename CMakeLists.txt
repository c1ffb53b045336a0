cmake_minimum_required(VERSION 3.25)
project(polard VERSION 0.1.0 DESCRIPTION "Polar-code decoding service" LANGUAGES C)

include(GNUInstallDirs)
include(CTest)
include(cmake/BuildOptions.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(decoder)
if(NOT POLARD_DECODER_ONLY)
    add_subdirectory(proto)
    add_subdirectory(daemon)
    add_subdirectory(client)
endif()
if(BUILD_TESTING)
    add_subdirectory(tests)
endif()
