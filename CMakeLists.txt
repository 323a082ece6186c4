# The C library on its own, with no Python. See docs/embedding.md.
cmake_minimum_required(VERSION 3.21)
file(STRINGS pyproject.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(sayso VERSION ${version} DESCRIPTION "Small, fast, unit-selection text to speech" LANGUAGES C)

include(CMakeDependentOption)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

get_property(can_share GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
option(SAYSO_SHARED "Build the shared library as well as the static one" ${can_share})
option(SAYSO_FILES "Let sayso_voice_open map files" ON)
option(SAYSO_ENGLISH "Speak with English voices" ON)
option(SAYSO_OTHER_LANGUAGES "Speak with other voices, by their spelling and number rules" ON)
option(SAYSO_SSML "Read SSML" ON)
option(SAYSO_LEXICONS "Take users' lexicons" ON)
option(SAYSO_RESAMPLER "Give other sample rates than the voice's" ON)
option(SAYSO_LOW_MEMORY "Keep room only for voices of up to 16 kHz" OFF)
option(SAYSO_SPEAK "Build sayso-speak, the command-line example" ${PROJECT_IS_TOP_LEVEL})
option(SAYSO_SPEAK_STATIC "Link libc into sayso-speak, on a Linux that can" ON)
cmake_dependent_option(SAYSO_SPEECHD "Build the Speech Dispatcher module" ${PROJECT_IS_TOP_LEVEL}
  "UNIX;NOT APPLE;SAYSO_FILES;SAYSO_SSML" OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

file(GLOB sources CONFIGURE_DEPENDS runtime/src/*/*.c)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ${can_share})
if(MSVC)
  add_compile_options(/utf-8 /experimental:c11atomics)
else()
  # Without contraction, only the loops that ask for a fused multiply-add round differently.
  add_compile_options(-ffp-contract=off -fno-math-errno)
  set(libm m)
  # A part that is left out is still compiled, and the linker drops it.
  add_compile_options(-ffunction-sections -fdata-sections)
  add_link_options($<IF:$<PLATFORM_ID:Darwin>,LINKER:-dead_strip,LINKER:--gc-sections>)
  if(NOT WIN32) # the library never calls its caller, so no exception ever unwinds through it
    add_compile_options("$<$<CONFIG:Release>:-fno-asynchronous-unwind-tables;-fno-unwind-tables>")
  endif()
  # What runs once a word or a unit is most of the code and little of the time, so it is kept small.
  file(GLOB rules runtime/src/base/*.c runtime/src/synth/*.c runtime/src/target/phrase.c
    runtime/src/voice/*.c runtime/src/ssml/*.c runtime/src/frontend/*.c runtime/src/lang/*.c)
  list(FILTER rules EXCLUDE REGEX "/(lts_network|dictionary)\\.c$")
  set_source_files_properties(${rules} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)
endif()

set(definitions $<$<BOOL:${SAYSO_LOW_MEMORY}>:SAYSO_LOW_MEMORY>)
foreach(part FILES ENGLISH OTHER_LANGUAGES SSML LEXICONS RESAMPLER)
  if(NOT SAYSO_${part})
    list(APPEND definitions SAYSO_NO_${part})
  endif()
endforeach()

function(sayso_objects name exports)
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PRIVATE runtime/include runtime/src)
  target_compile_definitions(${name} PRIVATE $<$<BOOL:${exports}>:SAYSO_BUILD_SHARED> ${definitions})
endfunction()

function(sayso_library name kind objects)
  add_library(${name} ${kind} $<TARGET_OBJECTS:${objects}>)
  add_library(sayso::${name} ALIAS ${name})
  target_include_directories(${name} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${name} PRIVATE ${libm})
  if(NOT MSVC OR kind STREQUAL STATIC) # there, the two would both be sayso.lib
    set_target_properties(${name} PROPERTIES OUTPUT_NAME sayso)
  endif()
  install(TARGETS ${name} EXPORT sayso)
endfunction()

if(SAYSO_SHARED)
  sayso_objects(sayso_exporting ON)
  sayso_library(sayso_shared SHARED sayso_exporting)
  set_target_properties(sayso_shared PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION 0) # the interface only ever grows
endif()
if(SAYSO_SHARED AND NOT WIN32) # only on Windows must the static library be compiled apart
  sayso_library(sayso STATIC sayso_exporting)
else()
  sayso_objects(sayso_plain OFF)
  sayso_library(sayso STATIC sayso_plain)
endif()
if(SAYSO_SPEAK)
  add_executable(sayso-speak examples/c/speak.c)
  target_link_libraries(sayso-speak sayso)
  if(SAYSO_SPEAK_STATIC AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    # Shared, libc, libm and their loader would make a megabyte more resident.
    include(CheckLinkerFlag)
    set(CMAKE_REQUIRED_LIBRARIES m)
    check_linker_flag(C -static-pie can_link_statically)
    target_link_options(sayso-speak PRIVATE $<$<BOOL:${can_link_statically}>:-static-pie>)
  endif()
  install(TARGETS sayso-speak)
endif()
if(SAYSO_SPEECHD)
  add_subdirectory(runtime/speechd)
endif()

# Both package files find the prefix from where they lie, so an installed tree may be moved.
set(SAYSO_VOICE ${PROJECT_SOURCE_DIR}/runtime/data/default.voice CACHE FILEPATH "The voice to install")
set(voice_dir ${CMAKE_INSTALL_DATADIR}/sayso)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sayso)
foreach(folder LIBDIR INCLUDEDIR DATADIR)
  file(RELATIVE_PATH pc_${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_${folder}})
endforeach()
configure_file(cmake/sayso.pc.in sayso.pc @ONLY)
configure_package_config_file(cmake/sayso-config.cmake.in sayso-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS voice_dir)
write_basic_package_version_file(sayso-config-version.cmake COMPATIBILITY SameMajorVersion)

install(FILES runtime/include/sayso.h TYPE INCLUDE)
install(FILES ${SAYSO_VOICE} DESTINATION ${voice_dir} RENAME default.voice)
file(GLOB other_voices CONFIGURE_DEPENDS runtime/data/*.voice)
list(FILTER other_voices EXCLUDE REGEX "/default\\.voice$")
install(FILES ${other_voices} DESTINATION ${voice_dir})
install(FILES LICENSE NOTICE TYPE DOC)
install(FILES ${PROJECT_BINARY_DIR}/sayso.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/sayso-config.cmake ${PROJECT_BINARY_DIR}/sayso-config-version.cmake
  DESTINATION ${package_dir})
install(EXPORT sayso NAMESPACE sayso:: FILE sayso-targets.cmake DESTINATION ${package_dir})
