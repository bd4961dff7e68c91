// The C++ wrapper.
#undef NDEBUG
#include <cassert>

#include "annokit.hpp"

using annokit::Object;
namespace field = annokit::field;

static Object make_stamp() {
    const annokit_point corners[] = {{10, 10}, {90, 40}};
    return Object::from(annokit_wang_mark_new, ANNOKIT_WANG_KIND_STAMP, corners, 2, "Paid", nullptr, 200);
}

static void lists_are_ranges() {
    Object list = Object::create(ANNOKIT_TYPE_WANG), stamp = make_stamp();
    list.append(ANNOKIT_WANG_MARKS, stamp).append(ANNOKIT_WANG_MARKS, stamp.set(ANNOKIT_WANG_MARK_TEXT, std::u16string(u"Zo\u00EB")));
    Object buffer = list.write();
    std::string all;
    for (Object mark : Object::parse(ANNOKIT_TYPE_WANG, buffer.data()).list(ANNOKIT_WANG_MARKS))
        all += mark.get<std::string>(ANNOKIT_WANG_MARK_TEXT);
    assert(all == "PaidZo\xC3\xAB" && list.validate().get<int>(ANNOKIT_REPORT_ERRORS) == 0);
    assert(stamp.get<std::u16string>(ANNOKIT_WANG_MARK_TEXT) == u"Zo\u00EB");
    assert(!stamp.find<std::string>(ANNOKIT_WANG_MARK_AUTHOR) && stamp.find<bool>(ANNOKIT_WANG_MARK_VISIBLE).value());

    Object copy = list.clone();
    copy.remove(ANNOKIT_WANG_MARKS, 1);
    assert(list.list(ANNOKIT_WANG_MARKS).size() == 2);
    list = std::move(copy);
    assert(list.count(ANNOKIT_WANG_MARKS) == 1 && !copy.get());
}

static void text_is_any_string() {
    char array[] = "array", *pointer = array;
    Object stamp = make_stamp();
    stamp.set(ANNOKIT_WANG_MARK_TEXT, array).set(ANNOKIT_WANG_MARK_AUTHOR, pointer).set(ANNOKIT_WANG_MARK_EDITOR, u"Zo\u00EB");
    std::string all;
    for (Object mark : Object::create(ANNOKIT_TYPE_WANG).append(ANNOKIT_WANG_MARKS, stamp).list(ANNOKIT_WANG_MARKS))
        for (annokit_field field : {ANNOKIT_WANG_MARK_TEXT, ANNOKIT_WANG_MARK_AUTHOR, ANNOKIT_WANG_MARK_EDITOR})
            all += mark.get<std::string>(field);
    assert(all == "arrayarrayZo\xC3\xAB");
}

static void documents_convert() {
    const annokit::Bytes white(216 * 4);
    Object bitmap = Object::from(annokit_bitmap_new, ANNOKIT_PIXEL_BILEVEL, 1728, 4, white.data(), 216);
    assert(bitmap.get<annokit::Bytes>(ANNOKIT_BITMAP_PIXELS) == white);
    Object page = Object::from(annokit_awg3_encode, bitmap.get(), ANNOKIT_AWG3_MMR, ANNOKIT_AWG3_RES_200, nullptr);
    Object file = Object::create(ANNOKIT_TYPE_AWG3).append(ANNOKIT_AWG3_PAGES, page).write();
    auto document = annokit::Document::open_memory(file.data());

    Object line = Object::create(ANNOKIT_TYPE_MARK);
    line.set(ANNOKIT_MARK_KIND, ANNOKIT_KIND_LINE).set(ANNOKIT_MARK_LINE_WIDTH, 2.0).set(ANNOKIT_MARK_AUTHOR, "Accounts");
    line.append(ANNOKIT_MARK_PATHS, std::vector<annokit_pointf>{{1, 1}, {50, 3}}).set(ANNOKIT_MARK_LINE_COLOR, annokit_color{});
    document.add_mark(1, line);
    assert(document.page(1).get<Object>(ANNOKIT_PAGE_MARKS).get<annokit_rectf>(ANNOKIT_MARK_BOUNDS).right == 50);
    auto [json, report] = document.convert_memory(ANNOKIT_OUTPUT_JSON);
    assert(json.data().find("Accounts") != std::string_view::npos && report.get<int>(ANNOKIT_REPORT_MARKS_OUT) == 1);
    auto drawn = document.draw_page(1);
    assert(drawn.buffer.data()[0] == 40);
}

// Whether Object::set compiles with this field and value.
template <class F, class V, class = void> constexpr bool sets = false;
template <class F, class V>
constexpr bool sets<F, V, std::void_t<decltype(std::declval<Object &>().set(std::declval<F>(), std::declval<V>()))>> = true;

static_assert(sets<decltype(field::mark_kind), annokit::Kind> && sets<decltype(field::mark_line_width), int>);
static_assert(!sets<decltype(field::mark_kind), annokit::WangKind>);
static_assert(!sets<decltype(field::mark_kind), decltype(ANNOKIT_WANG_KIND_TEXT_FROM_FILE)>);
static_assert(!sets<decltype(field::mark_bounds), annokit_rect>);
static_assert(!sets<decltype(field::document_page_count), int> && !sets<decltype(field::report_pages), int>);

static void documents_are_edited_with_typed_fields() {
    Object tag = Object::create(annokit::ObjectType::wang).append(field::wang_marks, make_stamp());
    Object opened = Object::from(annokit_open_tag, tag.get(), 200, 100, 200, 200, nullptr);
    annokit::check(annokit_save_as(opened.get(), "wrapper.tif", nullptr, nullptr));
    opened = Object();

    auto document = annokit::Document::open("wrapper.tif");
    Object page = document.page(1), stamp = page.get(field::page_marks);
    assert(stamp.get(field::mark_kind) == annokit::Kind::stamp && !stamp.find(field::mark_author));
    assert(page.mark_at(20, 20) == 0u && !page.mark_at(150, 80) && page.mark_info(0).is(annokit::Kind::stamp));
    document.replace_mark(1, 0, stamp.set(field::mark_text, "Void"));
    document.move_mark(1, 0, 100, 50);
    document.add_mark(1, Object::mark(annokit::Kind::note, {0, 0, 50, 50}, "Why"));
    document.save();
    document.reorder_mark(1, 1, 0);
    std::string all;
    for (Object mark : document.page(1).list(field::page_marks)) all += mark.get(field::mark_text);
    assert(all == "WhyVoid" && annokit::Document::open("wrapper.tif").page(1).mark_at(150, 80) == 0u);
    assert(document.convert_memory(annokit::OutputFormat::json).report.get(field::report_marks_out) == 2);
}

static void failures_throw() {
    try {
        annokit::Document::open("no such file");
        assert(false);
    } catch (const annokit::Error &error) {
        assert(error.status() == ANNOKIT_E_IO && std::string(error.what()).find("no such file") != std::string::npos);
    }
}

int main() {
    lists_are_ranges();
    text_is_any_string();
    documents_convert();
    documents_are_edited_with_typed_fields();
    failures_throw();
}
