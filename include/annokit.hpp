// annokit for C++17: objects own their handles, lists are ranges, and failures are exceptions.
// The constants in annokit::field know their types, so mark.set(field::mark_kind, Kind::stamp) compiles, and a WangKind,
// a bare number or a read-only field does not. The C header's numbers work too, and are checked only as the program runs.
// What is not wrapped here is one call away: annokit::check(annokit_x3d_strip(scene.get())).
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef ANNOKIT_HPP
#define ANNOKIT_HPP

#include <cstddef>
#include <filesystem>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "annokit.h"

namespace annokit {

/// A failed call.
class Error : public std::runtime_error {
public:
    explicit Error(annokit_status status) : std::runtime_error(annokit_last_error()), status_(status) {}

    /// An ANNOKIT_E_ number.
    annokit_status status() const noexcept { return status_; }

private:
    annokit_status status_;
};

/// Throws unless a C function succeeded.
inline void check(annokit_status status) {
    if (status != ANNOKIT_OK) throw Error(status);
}

/// The type of a bytes field.
using Bytes = std::vector<unsigned char>;

class Object;

/// Names a field whose values are of type T.
template <class T> struct ReadOnlyField {
    annokit_field number;
};
template <class T> struct Field : ReadOnlyField<T> {
    constexpr Field(annokit_field field) : ReadOnlyField<T>{field} {}
    /// What a setter takes. As a member, it plays no part in deducing T.
    using Value = T;
};

} // namespace annokit

#include "annokit_fields.hpp"

namespace annokit {

/// The C interface's structures, with their sizes set.
struct Options : annokit_options {
    Options() : annokit_options() { size = sizeof(annokit_options); }
};
struct ConvertOptions : annokit_convert_options {
    ConvertOptions() : annokit_convert_options() { size = sizeof(annokit_convert_options); }
};
struct Surface : annokit_surface {
    Surface() : annokit_surface() { size = sizeof(annokit_surface); }
};

/// Its strings last as long as the page that it came from.
struct MarkInfo : annokit_mark_info {
    MarkInfo() : annokit_mark_info() { size = sizeof(annokit_mark_info); }
    bool is(Kind wanted) const { return kind == static_cast<annokit_uint32>(wanted); }
};

template <class T> class List;

namespace detail {
/// The C functions for one type of field.
template <class T, class = void> struct Access;
}

/// Owns an annokit_object. It can be moved, and copied by clone().
///
/// A field's type T is an integer, bool, double, std::string, std::u16string, Bytes, Object, one of the C
/// interface's small structures, or a std::vector of points or doubles.
class Object {
public:
    /// Takes over a handle.
    explicit Object(annokit_object *handle = nullptr) noexcept : handle_(handle) {}
    Object(Object &&other) noexcept : handle_(other.release()) {}
    Object &operator=(Object &&other) noexcept {
        annokit_free(std::exchange(handle_, other.release()));
        return *this;
    }
    ~Object() { annokit_free(handle_); }

    /// Calls a C function whose last argument receives an object.
    template <class Function, class... Arguments> static Object from(Function function, Arguments... arguments) {
        annokit_object *handle = nullptr;
        check(function(arguments..., &handle));
        return Object(handle);
    }
    static Object create(annokit_type type) { return from(annokit_new, type); }
    static Object create(ObjectType type) { return create(static_cast<annokit_type>(type)); }
    static Object parse(ObjectType type, std::string_view bytes, const Options &options = {}) {
        return parse(static_cast<annokit_type>(type), bytes, options);
    }
    static Object mark(Kind kind, const annokit_rectf &bounds, const std::string &text = {}) {
        return from(annokit_mark_new, static_cast<annokit_uint32>(kind), &bounds, text.c_str());
    }
    static Object parse(annokit_type type, std::string_view bytes, const Options &options = {}) {
        return from(annokit_parse, type, bytes.data(), bytes.size(), &options);
    }

    annokit_object *get() noexcept { return handle_; }
    const annokit_object *get() const noexcept { return handle_; }
    annokit_object *release() noexcept { return std::exchange(handle_, nullptr); }

    Object clone() const { return from(annokit_clone, get()); }
    Object validate(const Options &options = {}) const { return from(annokit_validate, get(), &options); }
    Object write() const { return from(annokit_write, get()); }

    /// A buffer's bytes, which last as long as it does.
    std::string_view data() const & {
        const void *start = nullptr;
        std::size_t size = 0;
        check(annokit_buffer_data(get(), &start, &size));
        return {static_cast<const char *>(start), size};
    }
    std::string_view data() const && = delete;

    std::size_t count(annokit_field field) const {
        std::size_t values = 0;
        check(annokit_count(get(), field, &values));
        return values;
    }
    template <class T> T get(annokit_field field, std::size_t index = 0) const {
        return detail::Access<T>::get(get(), field, index);
    }
    /// An optional field.
    template <class T> std::optional<T> find(annokit_field field) const {
        return count(field) ? std::optional<T>(get<T>(field)) : std::nullopt;
    }
    /// A list, as a range that refers to this object or, if that is a temporary, keeps it.
    template <class T = Object> List<T> list(annokit_field field) const & { return List<T>(get(), field, Object()); }
    template <class T = Object> List<T> list(annokit_field field) && {
        const annokit_object *handle = handle_;
        return List<T>(handle, field, std::move(*this));
    }

    /// Text may also be a pointer to char, char16_t or, on Windows, wchar_t.
    template <class T> Object &set(annokit_field field, const T &value, std::size_t index = 0) & {
        check(detail::Access<std::decay_t<T>>::set(get(), field, index, value));
        return *this;
    }
    template <class T> Object &append(annokit_field field, const T &value) & { return set(field, value, ANNOKIT_APPEND); }
    /// A temporary is handed on whole, so that a range over one of its lists keeps it.
    template <class T> Object set(annokit_field field, const T &value, std::size_t index = 0) && {
        return std::move(set(field, value, index));
    }
    template <class T> Object append(annokit_field field, const T &value) && { return std::move(append(field, value)); }
    void remove(annokit_field field, std::size_t index = 0) { check(annokit_remove(get(), field, index)); }

/// All the same, for the constants in annokit::field.
    template <class T> std::size_t count(ReadOnlyField<T> field) const { return count(field.number); }
    template <class T> T get(ReadOnlyField<T> field, std::size_t index = 0) const { return get<T>(field.number, index); }
    template <class T> std::optional<T> find(ReadOnlyField<T> field) const { return find<T>(field.number); }
    template <class T> List<T> list(ReadOnlyField<T> field) const & { return list<T>(field.number); }
    template <class T> List<T> list(ReadOnlyField<T> field) && { return std::move(*this).list<T>(field.number); }
    template <class T> Object &set(Field<T> field, const typename Field<T>::Value &value, std::size_t index = 0) & {
        return set(field.number, value, index);
    }
    template <class T> Object set(Field<T> field, const typename Field<T>::Value &value, std::size_t index = 0) && {
        return std::move(set(field.number, value, index));
    }
    template <class T> Object &append(Field<T> field, const typename Field<T>::Value &value) & {
        return append(field.number, value);
    }
    template <class T> Object append(Field<T> field, const typename Field<T>::Value &value) && {
        return std::move(append(field.number, value));
    }
    template <class T> void remove(Field<T> field, std::size_t index = 0) { remove(field.number, index); }

    /// Of a page: one of its marks, and the index of the topmost mark at a point.
    MarkInfo mark_info(std::size_t index) const & {
        MarkInfo info;
        check(annokit_get_mark_info(get(), index, &info));
        return info;
    }
    MarkInfo mark_info(std::size_t index) const && = delete;
    std::optional<std::size_t> mark_at(double x, double y, double tolerance = 0) const {
        std::size_t index = 0;
        annokit_status status = annokit_mark_at(get(), x, y, tolerance, &index);
        if (status == ANNOKIT_E_ABSENT) return std::nullopt;
        check(status);
        return index;
    }

private:
    annokit_object *handle_;
};

/// The values of a list field, got as they are reached.
template <class T> class List {
public:
    struct iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = T;

        T operator*() const { return (*list)[index]; }
        iterator &operator++() { return ++index, *this; }
        iterator operator++(int) { return {list, index++}; }
        bool operator==(const iterator &other) const { return index == other.index; }
        bool operator!=(const iterator &other) const { return index != other.index; }

        const List *list;
        std::size_t index;
    };

    T operator[](std::size_t index) const { return detail::Access<T>::get(object_, field_, index); }
    std::size_t size() const noexcept { return size_; }
    iterator begin() const noexcept { return {this, 0}; }
    iterator end() const noexcept { return {this, size_}; }

private:
    friend class Object;
    List(const annokit_object *object, annokit_field field, Object kept)
        : kept_(std::move(kept)), object_(object), field_(field) {
        check(annokit_count(object, field, &size_));
    }

    Object kept_;
    const annokit_object *object_;
    annokit_field field_;
    std::size_t size_ = 0;
};

/// A buffer, and the report of the work that made it.
struct Output {
    Object buffer, report;
};

/// An open file. Pages count from 1.
class Document : public Object {
public:
    static Document open(const std::filesystem::path &path, const Options &options = {}) {
#ifdef _WIN32
        return Document(from(annokit_open16, path.c_str(), &options));
#else
        return Document(from(annokit_open, path.c_str(), &options));
#endif
    }
    static Document open_memory(std::string_view bytes, const Options &options = {}) {
        return Document(from(annokit_open_memory, bytes.data(), bytes.size(), &options));
    }

    annokit_uint32 page_count() const { return get<annokit_uint32>(ANNOKIT_DOCUMENT_PAGE_COUNT); }
    Object page(annokit_uint32 number) const { return from(annokit_get_page, get(), number); }
    void add_mark(annokit_uint32 page, const Object &mark) { check(annokit_add_mark(get(), page, mark.get())); }

    /// Each edit gives a report of what it lost.
    Object replace_mark(annokit_uint32 page, std::size_t index, const Object &mark) {
        return from(annokit_replace_mark, get(), page, index, mark.get());
    }
    Object move_mark(annokit_uint32 page, std::size_t index, double across, double down) {
        return from(annokit_move_mark, get(), page, index, across, down);
    }
    Object reorder_mark(annokit_uint32 page, std::size_t index, std::size_t new_index) {
        return from(annokit_reorder_mark, get(), page, index, new_index);
    }
    Object delete_mark(annokit_uint32 page, std::size_t index) { return from(annokit_delete_mark, get(), page, index); }
    Object delete_redaction(annokit_uint32 page, std::size_t index) {
        return from(annokit_delete_redaction, get(), page, index);
    }
    Object save(const ConvertOptions &options = {}) { return from(annokit_save, get(), &options); }
    Object save_as(const std::filesystem::path &path, const ConvertOptions &options = {}) {
#ifdef _WIN32
        return from(annokit_save_as16, get(), path.c_str(), &options);
#else
        return from(annokit_save_as, get(), path.c_str(), &options);
#endif
    }

    Object convert(const std::filesystem::path &path, OutputFormat format, const ConvertOptions &options = {}) const {
        return convert(path, static_cast<annokit_uint32>(format), options);
    }
    Output convert_memory(OutputFormat format, const ConvertOptions &options = {}) const {
        return convert_memory(static_cast<annokit_uint32>(format), options);
    }
    /// Gives the report.
    Object convert(const std::filesystem::path &path, annokit_uint32 format = ANNOKIT_OUTPUT_BY_EXTENSION,
                   const ConvertOptions &options = {}) const {
#ifdef _WIN32
        return from(annokit_convert_file16, get(), path.c_str(), format, &options);
#else
        return from(annokit_convert_file, get(), path.c_str(), format, &options);
#endif
    }
    Output convert_memory(annokit_uint32 format, const ConvertOptions &options = {}) const {
        return output(annokit_convert_memory, format, options);
    }
    /// The buffer is a packed DIB.
    Output draw_page(annokit_uint32 number, const ConvertOptions &options = {}) const {
        return output(annokit_draw_page, number, options);
    }

private:
    explicit Document(Object object) noexcept : Object(std::move(object)) {}

    template <class Function> Output output(Function function, annokit_uint32 what, const ConvertOptions &options) const {
        annokit_object *buffer = nullptr, *report = nullptr;
        check(function(get(), what, &options, &buffer, &report));
        return {Object(buffer), Object(report)};
    }
};

namespace detail {

template <class T, auto Get, auto Set> struct One {
    static T get(const annokit_object *object, annokit_field field, std::size_t index) {
        T value{};
        check(Get(object, field, index, &value));
        return value;
    }
    static annokit_status set(annokit_object *object, annokit_field field, std::size_t index, const T &value) {
        if constexpr (std::is_arithmetic_v<T>) return Set(object, field, index, value);
        else return Set(object, field, index, &value);
    }
};

template <class Container, auto Get, auto Set, class Unit = typename Container::value_type> struct Run {
    static Container get(const annokit_object *object, annokit_field field, std::size_t index) {
        std::size_t length = 0;
        check(Get(object, field, index, nullptr, 0, &length));
        Container values(length + 1, typename Container::value_type{}); // text needs room for a NUL
        check(Get(object, field, index, reinterpret_cast<Unit *>(values.data()), values.size(), nullptr));
        values.pop_back();
        return values;
    }
    static annokit_status set(annokit_object *object, annokit_field field, std::size_t index, const Container &values) {
        auto start = reinterpret_cast<const Unit *>(values.data());
        if constexpr (std::is_same_v<Container, std::vector<Unit>>) return Set(object, field, index, start, values.size());
        else return Set(object, field, index, start);
    }
};

template <class T>
struct Access<T, std::enable_if_t<std::is_integral_v<T> || std::is_enum_v<T>>>
    : One<annokit_int64, annokit_get_int, annokit_set_int> {
    static T get(const annokit_object *object, annokit_field field, std::size_t index) {
        return static_cast<T>(One::get(object, field, index));
    }
    static annokit_status set(annokit_object *object, annokit_field field, std::size_t index, T value) {
        return One::set(object, field, index, static_cast<annokit_int64>(value));
    }
};
template <class Char> struct Access<Char *> {
    static annokit_status set(annokit_object *object, annokit_field field, std::size_t index, const Char *text) {
        if constexpr (std::is_same_v<const Char, const char>) {
            return annokit_set_text(object, field, index, text);
        } else {
            static_assert(sizeof(Char) == sizeof(annokit_char16), "text is UTF-8 or UTF-16");
            return annokit_set_text16(object, field, index, reinterpret_cast<const annokit_char16 *>(text));
        }
    }
};
template <> struct Access<Object> {
    static Object get(const annokit_object *object, annokit_field field, std::size_t index) {
        return Object::from(annokit_get_object, object, field, index);
    }
    static annokit_status set(annokit_object *object, annokit_field field, std::size_t index, const Object &value) {
        return annokit_set_object(object, field, index, value.get());
    }
};
template <> struct Access<double> : One<double, annokit_get_double, annokit_set_double> {};
template <> struct Access<annokit_color> : One<annokit_color, annokit_get_color, annokit_set_color> {};
template <> struct Access<annokit_guid> : One<annokit_guid, annokit_get_guid, annokit_set_guid> {};
template <> struct Access<annokit_rect> : One<annokit_rect, annokit_get_rect, annokit_set_rect> {};
template <> struct Access<annokit_rectf> : One<annokit_rectf, annokit_get_rectf, annokit_set_rectf> {};
template <> struct Access<std::string> : Run<std::string, annokit_get_text, annokit_set_text> {};
template <> struct Access<std::u16string> : Run<std::u16string, annokit_get_text16, annokit_set_text16, annokit_char16> {};
#ifdef _WIN32
template <> struct Access<std::wstring> : Run<std::wstring, annokit_get_text16, annokit_set_text16> {};
#endif
template <> struct Access<Bytes> : Run<Bytes, annokit_get_bytes, annokit_set_bytes> {};
template <> struct Access<std::vector<double>> : Run<std::vector<double>, annokit_get_doubles, annokit_set_doubles> {};
template <>
struct Access<std::vector<annokit_point>> : Run<std::vector<annokit_point>, annokit_get_points, annokit_set_points> {};
template <>
struct Access<std::vector<annokit_pointf>> : Run<std::vector<annokit_pointf>, annokit_get_pointsf, annokit_set_pointsf> {};

} // namespace detail
} // namespace annokit

#endif
