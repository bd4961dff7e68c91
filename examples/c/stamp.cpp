// Stamps every page, and converts to whatever the output's extension says.
//
//     c++ -std=c++17 stamp.cpp $(pkg-config --cflags --libs annokit) -o stamp
//     ./stamp ../annotated.tif out.pdf ARCHIVED
#include <annokit.hpp>
#include <iostream>

int main(int argc, char **argv) try {
    if (argc != 4) {
        std::cerr << "usage: stamp INPUT OUTPUT TEXT\n";
        return 2;
    }
    auto stamp = annokit::Object::create(ANNOKIT_TYPE_MARK);
    stamp.set(ANNOKIT_MARK_KIND, ANNOKIT_KIND_STAMP)
        .set(ANNOKIT_MARK_BOUNDS, annokit_rectf{40, 10, 400, 70})
        .set(ANNOKIT_MARK_TEXT, std::string(argv[3]))
        .set(ANNOKIT_MARK_TEXT_COLOR, annokit_color{0, 0, 200, 0});

    auto document = annokit::Document::open(argv[1]);
    for (annokit_uint32 page = 1; page <= document.page_count(); page++) document.add_mark(page, stamp);

    auto report = document.convert(argv[2]);
    for (auto warning : report.list(ANNOKIT_WARNINGS))
        std::cerr << warning.get<std::string>(ANNOKIT_DIAGNOSTIC_DESCRIPTION) << '\n';
    std::cout << report.get<int>(ANNOKIT_REPORT_MARKS_OUT) << " marks written\n";
} catch (const annokit::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
