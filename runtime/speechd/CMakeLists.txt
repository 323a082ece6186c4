# The Speech Dispatcher module. See docs/screen-readers.md.
set(module_dir ${CMAKE_INSTALL_LIBEXECDIR}/speech-dispatcher-modules)
file(RELATIVE_PATH voices_from_module
  ${CMAKE_INSTALL_FULL_LIBEXECDIR}/speech-dispatcher-modules ${CMAKE_INSTALL_FULL_DATADIR}/sayso)

file(GLOB module_sources CONFIGURE_DEPENDS *.c)
add_executable(sd_sayso ${module_sources})
target_include_directories(sd_sayso PRIVATE ../src)
target_compile_definitions(sd_sayso PRIVATE SAYSO_VOICES_FROM_MODULE="${voices_from_module}")
target_link_libraries(sd_sayso sayso m)

install(TARGETS sd_sayso DESTINATION ${module_dir})
install(FILES sayso-symbols.conf DESTINATION ${CMAKE_INSTALL_DATADIR}/sayso)
