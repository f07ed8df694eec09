# A user's project. With LZGIF_SOURCE it builds the library itself, and else it finds one.
cmake_minimum_required(VERSION 3.16)
project(user LANGUAGES C)

if(LZGIF_SOURCE)
  add_subdirectory(${LZGIF_SOURCE} lzgif)
else()
  find_package(lzgif 0.1 REQUIRED)
endif()
add_executable(thumbnailer ../../../examples/thumbnailer.c)
target_link_libraries(thumbnailer PRIVATE lzgif::lzgif)
