/* Calls the DLL as 32-bit Visual Basic does, from the declarations in its module. Visual Basic itself is not run.
 *
 *     visual_basic.exe AnnokitApi.bas annotated.tif
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "annokit.h"

#define CHECK(condition) ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

static HMODULE library;

/* Calls a function with this many bytes of zeros, and gives the bytes that it left on the stack. */
static int bytes_left_by(FARPROC function, int bytes) {
    int left;
    __asm__ volatile("mov %%esp, %%esi\n"
                     "jecxz 2f\n"
                     "1: pushl $0\n"
                     "loop 1b\n"
                     "2: call *%%eax\n"
                     "mov %%esi, %%eax\n"
                     "sub %%esp, %%eax\n"
                     "mov %%esi, %%esp"
                     : "=a"(left), "+c"((int){bytes / 4})
                     : "0"(function)
                     : "edx", "esi", "memory", "cc");
    return left;
}

static int is_named(const char *text, const char *name) {
    return strncmp(text, name, strlen(name)) == 0 && strchr(",)\r\n", text[strlen(name)]);
}

/* The size of a type in 32-bit Visual Basic. */
static int size_of(const char *type) {
    static const struct { const char *name; int size; } TYPES[] = {
        {"Byte", 1}, {"Integer", 2}, {"Long", 4}, {"LongPtr", 4}, {"String", 4}, {"Double", 8}, {"Currency", 8},
        {"AnnokitPoint", sizeof(annokit_point)}, {"AnnokitPointf", sizeof(annokit_pointf)},
        {"AnnokitRect", sizeof(annokit_rect)}, {"AnnokitRectf", sizeof(annokit_rectf)},
        {"AnnokitColor", sizeof(annokit_color)}, {"AnnokitGuid", sizeof(annokit_guid)},
        {"AnnokitOptions", sizeof(annokit_options)}, {"AnnokitConvertOptions", sizeof(annokit_convert_options)},
        {"AnnokitSurface", sizeof(annokit_surface)}, {"AnnokitMarkInfo", sizeof(annokit_mark_info)}};
    for (size_t i = 0; i < ARRAYSIZE(TYPES); i++)
        if (is_named(type, TYPES[i].name)) return TYPES[i].size;
    printf("unknown type: %s", type);
    exit(1);
}

static void check_declaration(const char *line) {
    char name[64];
    int bytes = 0;
    CHECK(sscanf(strstr(line, "Alias"), "Alias \"%63[^\"]", name) == 1);
    for (const char *next = strchr(line, '('); (next = strstr(next, "By")); next = strstr(next, " As "))
        bytes += strncmp(next, "ByRef", 5) == 0 ? 4 : size_of(strstr(next, " As ") + 4);
    FARPROC function = GetProcAddress(library, name);
    if (!function || bytes_left_by(function, bytes) != 0) printf("%s does not take %d bytes\n", name, bytes), exit(1);
}

static void check_module(const char *path) {
    char line[1024];
    int declarations = 0, types = 0, unfilled = 0;
    FILE *module = fopen(path, "r");
    CHECK(module);
    while (fgets(line, sizeof line, module)) {
        const char *bounds = strstr(line, "(0 To "), *type = strstr(line, " As ");
        if (strncmp(line, "Public Declare ", 15) == 0) check_declaration(line), declarations++;
        else if (strncmp(line, "Public Type ", 12) == 0) unfilled = size_of(line + 12), types++;
        else if (line[0] == ' ' && type) unfilled -= size_of(type + 4) * (bounds ? atoi(bounds + 6) + 1 : 1);
        else if (strncmp(line, "End Type", 8) == 0) CHECK(unfilled == 0);
    }
    CHECK(declarations > 100 && types >= 10);
    printf("%d declarations and %d types agree with the DLL\n", declarations, types);
}

/* The entry points that the example uses. */
typedef annokit_object object;
typedef int __stdcall open_type(const char *, void *, object **);
typedef int __stdcall get_int32_type(object *, int, int, int *);
typedef int __stdcall move_mark_type(object *, int, int, double, double, void *);
typedef int __stdcall mark_new_type(int, annokit_rectf *, const char *, object **);
typedef int __stdcall add_mark_type(object *, int, object *);
typedef int __stdcall save_type(object *, void *, void *);
typedef int __stdcall get_page_type(object *, int, object **);
typedef int __stdcall get_mark_info_type(object *, int, annokit_mark_info *);
typedef int __stdcall draw_page_dc_type(object *, int, HDC, annokit_rect *, void *, void *);
typedef int __stdcall convert_file_type(object *, const char *, int, void *, void *);
typedef void __stdcall free_type(object *);
#define VB(name) ((name##_type *)(void *)GetProcAddress(library, "annokit_vb_" #name))

/* The steps of examples/vb/Example.bas, with paths and text in code page 1252. */
static void run_example(const char *sample) {
    annokit_object *document, *note, *page;
    annokit_mark_info mark = {.size = sizeof mark};
    annokit_int32 pages;
    HDC dc = CreateCompatibleDC(NULL);
    SelectObject(dc, CreateBitmap(425, 550, 1, 32, NULL));

    CHECK(GetACP() == 1252 && CopyFileA(sample, "caf\xE9.tif", FALSE));
    CHECK(VB(open)("caf\xE9.tif", NULL, &document) == ANNOKIT_OK);
    CHECK(VB(get_int32)(document, ANNOKIT_DOCUMENT_PAGE_COUNT, 0, &pages) == ANNOKIT_OK && pages == 1);
    CHECK(VB(move_mark)(document, 1, 0, 0, 40, NULL) == ANNOKIT_OK);
    CHECK(VB(mark_new)(ANNOKIT_KIND_NOTE, &(annokit_rectf){60, 20, 560, 90}, "Gepr\xFC" "ft", &note) == ANNOKIT_OK);
    CHECK(VB(add_mark)(document, 1, note) == ANNOKIT_OK && VB(save)(document, NULL, NULL) == ANNOKIT_OK);
    CHECK(VB(get_page)(document, 1, &page) == ANNOKIT_OK && VB(get_mark_info)(page, 8, &mark) == ANNOKIT_OK);
    CHECK(lstrcmpW(mark.text16, L"Gepr\u00FCft") == 0);
    CHECK(VB(draw_page_dc)(document, 1, dc, &(annokit_rect){0, 0, 425, 550}, NULL, NULL) == ANNOKIT_OK);
    CHECK(GetPixel(dc, 150, 58) == RGB(255, 255, 0));
    CHECK(VB(convert_file)(document, "caf\xE9.pdf", ANNOKIT_OUTPUT_BY_EXTENSION, NULL, NULL) == ANNOKIT_OK);
    CHECK(DeleteFileW(L"caf\u00E9.pdf"));
    VB(free)(note), VB(free)(page), VB(free)(document);
}

int main(int argc, char **argv) {
    CHECK(argc == 3 && (library = LoadLibraryA("annokit.dll")));
    /* The check can fail: a __cdecl function leaves its argument behind. */
    CHECK(bytes_left_by(GetProcAddress(library, "annokit_free"), 4) == 4);
    check_module(argv[1]);
    run_example(argv[2]);
    return 0;
}
