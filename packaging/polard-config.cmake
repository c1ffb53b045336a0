# find_package(polard) gives polard::polar, the decoder, and polard::client, the service's client.
include(${CMAKE_CURRENT_LIST_DIR}/polard-targets.cmake)
