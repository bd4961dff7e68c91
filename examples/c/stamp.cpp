// Stamps every page, and converts to whatever the output's extension says.
//
//     c++ -std=c++17 stamp.cpp $(pkg-config --cflags --libs annokit) -o stamp
//     ./stamp ../annotated.tif out.pdf ARCHIVED
#include <annokit.hpp>
#include <iostream>

namespace field = annokit::field;

int main(int argc, char **argv) try {
    if (argc != 4) {
        std::cerr << "usage: stamp INPUT OUTPUT TEXT\n";
        return 2;
    }
    auto stamp = annokit::Object::mark(annokit::Kind::stamp, {40, 10, 400, 70}, argv[3]);
    stamp.set(field::mark_text_color, {0, 0, 200, 0}).set(field::mark_text_size, 14);

    auto document = annokit::Document::open(argv[1]);
    for (annokit_uint32 page = 1; page <= document.page_count(); page++) document.add_mark(page, stamp);

    auto report = document.convert(argv[2]);
    for (auto warning : report.list(field::warnings)) std::cerr << warning.get(field::diagnostic_description) << '\n';
    std::cout << report.get(field::report_marks_out) << " marks written\n";
} catch (const annokit::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
