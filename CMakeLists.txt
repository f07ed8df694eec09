# The library, for projects that use CMake, as lzgif::lzgif. The Makefile is the main build.
cmake_minimum_required(VERSION 3.16)

file(STRINGS include/lzgif/common.h version REGEX "define LZGIF_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(lzgif VERSION ${version} LANGUAGES C)

if(CMAKE_C_COMPILER_ID STREQUAL "MSVC")
  message(FATAL_ERROR "lzgif needs gcc or clang, for their vector extensions.")
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(lzgif ${sources})
add_library(lzgif::lzgif ALIAS lzgif)
target_include_directories(lzgif PRIVATE src PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(lzgif PROPERTIES
  C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON DEFINE_SYMBOL LZGIF_EXPORTS
  VERSION ${PROJECT_VERSION} SOVERSION 0)
# With no type of build chosen, CMake would not optimise, and the encoder would crawl.
target_compile_options(lzgif PRIVATE $<$<CONFIG:>:-O3>)
if(NOT WIN32)
  target_link_libraries(lzgif PRIVATE -pthread)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lzgif)
write_basic_package_version_file(lzgif-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS lzgif EXPORT lzgif)
install(EXPORT lzgif NAMESPACE lzgif:: FILE lzgif-config.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/lzgif-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY include/lzgif TYPE INCLUDE)
