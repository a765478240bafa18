# The same program for CMake, which check.sh builds against an installation.
cmake_minimum_required(VERSION 3.19)
project(consumer C)

foreach(unsuitable 0.9 1.999 2.0 1.0...<1.1)
  find_package(dxspv ${unsuitable} QUIET)
  if(dxspv_FOUND)
    message(FATAL_ERROR "dxspv ${dxspv_VERSION} was taken for ${unsuitable}")
  endif()
endforeach()

find_package(dxspv 1.0 REQUIRED)
find_package(dxspv REQUIRED) # as a second user in the same project would

add_executable(digest digest.c)
target_link_libraries(digest PRIVATE dxspv::dxspv)

if(TARGET dxspv::static)
  add_executable(digest-static digest.c)
  target_link_libraries(digest-static PRIVATE dxspv::static)
endif()
