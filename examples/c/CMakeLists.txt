# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(annokit_examples C CXX)

find_package(annokit 0.1 REQUIRED)

add_executable(list_marks list_marks.c)
target_link_libraries(list_marks PRIVATE annokit::annokit)

add_executable(stamp stamp.cpp)
target_compile_features(stamp PRIVATE cxx_std_17)
target_link_libraries(stamp PRIVATE annokit::static)
