cmake_minimum_required(VERSION 3.21)
project(word_times CXX)

find_package(sayso 0.1 REQUIRED)
add_executable(word_times word_times.cpp)
target_compile_features(word_times PRIVATE cxx_std_17)
target_compile_definitions(word_times PRIVATE VOICE="${SAYSO_VOICE}")
target_link_libraries(word_times sayso::sayso)
