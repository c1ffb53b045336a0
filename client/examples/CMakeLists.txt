# A project of its own, which builds against an installed polard.
cmake_minimum_required(VERSION 3.16)
project(polard_examples LANGUAGES C)

find_package(polard 0.1 REQUIRED)

add_executable(decode_local decode_local.c)
target_link_libraries(decode_local PRIVATE polard::polar)

add_executable(decode_remote decode_remote.c)
target_link_libraries(decode_remote PRIVATE polard::client)
