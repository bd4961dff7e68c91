/* A small viewer for Windows: page through a file, drag or delete its marks, save, print, and export PDF.
 *
 *     cl viewer.c /I include annokit.lib user32.lib gdi32.lib comdlg32.lib shell32.lib
 *     i686-w64-mingw32-gcc -mwindows viewer.c -Iinclude annokit.lib -o viewer.exe
 */
#define UNICODE
#include <windows.h>

#include <annokit.h>
#include <commdlg.h>
#include <shellapi.h>

enum { OPEN = 100, SAVE, EXPORT, PRINT, PREVIOUS, NEXT, REMOVE };
enum { GRAB_PIXELS = 4 };
#define NO_MARK ((size_t)-1)

static HWND window;
static annokit_object *document;
static annokit_object *page; /* a copy, which is got again after every edit */
static int page_number;
static size_t selected = NO_MARK;
static BOOL is_edited;
static POINT grabbed, dragged; /* where a drag began, and how far it has gone */

static BOOL succeeded(annokit_status status) {
    if (status != ANNOKIT_OK) MessageBox(window, annokit_last_error16(), L"Not done", MB_ICONERROR);
    return status == ANNOKIT_OK;
}

static BOOL confirmed(const WCHAR *question) {
    return MessageBox(window, question, L"Are you sure?", MB_YESNO | MB_ICONWARNING | MB_DEFBUTTON2) == IDYES;
}

static double number_in(const annokit_object *object, annokit_field field) {
    double value = 0;
    annokit_get_double(object, field, 0, &value);
    return value;
}

/* Shows the first few things that a document, a page or a report has to warn of. */
static void show_warnings(const annokit_object *object) {
    WCHAR lines[4096] = L"";
    annokit_object *warning;
    size_t index, used = 0, length;
    for (index = 0; annokit_get_object(object, ANNOKIT_WARNINGS, index, &warning) == ANNOKIT_OK; index++) {
        BOOL matters = number_in(warning, ANNOKIT_DIAGNOSTIC_SEVERITY) != ANNOKIT_SEVERITY_NOTE;
        size_t room = ARRAYSIZE(lines) - used - 1;
        if (matters && !annokit_get_text16(warning, ANNOKIT_DIAGNOSTIC_DESCRIPTION, 0, lines + used, room, &length)) {
            used += length;
            lines[used++] = '\n';
        }
        annokit_free(warning);
    }
    if (used) MessageBox(window, lines, L"Warnings", MB_ICONWARNING);
}

/* The largest place of the page's shape, in the middle of a device whose pixels are square. */
static annokit_rect fitted(int width, int height) {
    double across = number_in(page, ANNOKIT_PAGE_WIDTH) / number_in(page, ANNOKIT_PAGE_DPI_X);
    double down = number_in(page, ANNOKIT_PAGE_HEIGHT) / number_in(page, ANNOKIT_PAGE_DPI_Y);
    double dpi = min(width / across, height / down);
    annokit_rect place;
    place.left = (int)(width - across * dpi) / 2;
    place.top = (int)(height - down * dpi) / 2;
    place.right = max(width - place.left, place.left + 1);
    place.bottom = max(height - place.top, place.top + 1);
    return place;
}

/* Where the page is in the window, and the window's pixels to one of the page's. */
static annokit_rect place_in_window(annokit_pointf *scale) {
    RECT client;
    annokit_rect place;
    GetClientRect(window, &client);
    place = fitted(client.right, client.bottom);
    scale->x = (place.right - place.left) / number_in(page, ANNOKIT_PAGE_WIDTH);
    scale->y = (place.bottom - place.top) / number_in(page, ANNOKIT_PAGE_HEIGHT);
    return place;
}

static void refresh(void) {
    WCHAR title[128];
    size_t marks = 0;
    annokit_free(page);
    page = NULL;
    if (succeeded(annokit_get_page(document, page_number, &page))) annokit_count(page, ANNOKIT_PAGE_MARKS, &marks);
    wsprintf(title, L"Viewer: page %d of %d, %d marks%s", page_number,
             (int)number_in(document, ANNOKIT_DOCUMENT_PAGE_COUNT), (int)marks, is_edited ? L", edited" : L"");
    SetWindowText(window, title);
    InvalidateRect(window, NULL, FALSE);
}

static void go_to(int number) {
    if (number < 1 || number > number_in(document, ANNOKIT_DOCUMENT_PAGE_COUNT)) return;
    page_number = number;
    selected = NO_MARK;
    refresh();
    /* A mark that cannot be read is not drawn, and it may be a redaction. */
    if (page && !number_in(page, ANNOKIT_PAGE_COMPLETE)) show_warnings(page);
}

static void open_file(const WCHAR *path) {
    annokit_object *opened;
    if (!succeeded(annokit_open16(path, NULL, &opened))) return;
    annokit_free(document);
    annokit_free(page);
    document = opened;
    page = NULL;
    is_edited = FALSE;
    go_to(1);
    show_warnings(document);
}

/* After an edit or a save, which has set the report if it succeeded. */
static void finish(annokit_status status, annokit_object **report, BOOL leaves_edits) {
    if (succeeded(status)) {
        is_edited = leaves_edits;
        show_warnings(*report);
        annokit_free(*report);
    }
    refresh();
}

static void paint(HDC dc) {
    annokit_pointf scale;
    annokit_mark_info mark;
    RECT client;
    GetClientRect(window, &client);
    if (page) {
        annokit_rect place = place_in_window(&scale);
        if (annokit_draw_page_dc(document, page_number, dc, &place, NULL, NULL) == ANNOKIT_OK) {
            mark.size = sizeof mark;
            if (annokit_get_mark_info(page, selected, &mark) == ANNOKIT_OK) {
                RECT box;
                SetRect(&box, (int)(mark.bounds.left * scale.x), (int)(mark.bounds.top * scale.y),
                        (int)(mark.bounds.right * scale.x), (int)(mark.bounds.bottom * scale.y));
                OffsetRect(&box, place.left + dragged.x, place.top + dragged.y);
                InflateRect(&box, 3, 3);
                FrameRect(dc, &box, GetSysColorBrush(COLOR_HIGHLIGHT));
            }
            ExcludeClipRect(dc, place.left, place.top, place.right, place.bottom);
        } else {
            FillRect(dc, &client, GetSysColorBrush(COLOR_WINDOW));
            DrawText(dc, annokit_last_error16(), -1, &client, DT_WORDBREAK | DT_NOPREFIX);
            return;
        }
    }
    FillRect(dc, &client, GetSysColorBrush(COLOR_APPWORKSPACE));
}

static void grab(POINT at) {
    annokit_pointf scale;
    annokit_rect place = place_in_window(&scale);
    selected = NO_MARK;
    annokit_mark_at(page, (at.x - place.left) / scale.x, (at.y - place.top) / scale.y, GRAB_PIXELS / scale.x, &selected);
    grabbed = at;
    if (selected != NO_MARK) SetCapture(window);
    InvalidateRect(window, NULL, FALSE);
}

static void drop(void) {
    annokit_object *report;
    annokit_pointf scale;
    POINT by = dragged;
    ReleaseCapture();
    dragged.x = dragged.y = 0;
    place_in_window(&scale);
    if (by.x || by.y)
        finish(annokit_move_mark(document, page_number, selected, by.x / scale.x, by.y / scale.y, &report), &report, TRUE);
}

static void delete_selected(void) {
    annokit_object *report;
    annokit_mark_info mark;
    size_t index = selected;
    mark.size = sizeof mark;
    if (annokit_get_mark_info(page, index, &mark) != ANNOKIT_OK) return;
    selected = NO_MARK;
    if (!(mark.flags & ANNOKIT_INFO_OPAQUE))
        finish(annokit_delete_mark(document, page_number, index, &report), &report, TRUE);
    else if (confirmed(L"Deleting this mark shows what is under it. Delete it?"))
        finish(annokit_delete_redaction(document, page_number, index, &report), &report, TRUE);
}

static BOOL ask_for_path(WCHAR *path, BOOL is_for_export) {
    OPENFILENAME dialog;
    ZeroMemory(&dialog, sizeof dialog);
    dialog.lStructSize = sizeof dialog;
    dialog.hwndOwner = window;
    dialog.lpstrFile = path;
    dialog.nMaxFile = MAX_PATH;
    path[0] = 0;
    if (!is_for_export) return GetOpenFileName(&dialog);
    dialog.lpstrTitle = L"Export PDF";
    dialog.lpstrDefExt = L"pdf";
    dialog.Flags = OFN_OVERWRITEPROMPT;
    return GetSaveFileName(&dialog);
}

static void export_pdf(const WCHAR *path) {
    annokit_object *report;
    annokit_convert_options options;
    ZeroMemory(&options, sizeof options);
    options.size = sizeof options;
    options.flags = ANNOKIT_CONVERT_OVERWRITE; /* the dialog has asked */
    finish(annokit_convert_file16(document, path, ANNOKIT_OUTPUT_PDF, &options, &report), &report, is_edited);
}

static void print_page(void) {
    PRINTDLG dialog;
    DOCINFO job = {sizeof(DOCINFO), L"Viewer", NULL, NULL, 0};
    annokit_rect place;
    ZeroMemory(&dialog, sizeof dialog);
    dialog.lStructSize = sizeof dialog;
    dialog.hwndOwner = window;
    dialog.Flags = PD_RETURNDC | PD_NOPAGENUMS | PD_NOSELECTION;
    if (!PrintDlg(&dialog)) return;
    place = fitted(GetDeviceCaps(dialog.hDC, HORZRES), GetDeviceCaps(dialog.hDC, VERTRES));
    if (StartDoc(dialog.hDC, &job) > 0 && StartPage(dialog.hDC) > 0) {
        BOOL is_drawn = succeeded(annokit_draw_page_dc(document, page_number, dialog.hDC, &place, NULL, NULL));
        if (is_drawn && EndPage(dialog.hDC) > 0) EndDoc(dialog.hDC);
        else AbortDoc(dialog.hDC);
    }
    DeleteDC(dialog.hDC);
    GlobalFree(dialog.hDevMode);
    GlobalFree(dialog.hDevNames);
}

static BOOL may_close(void) { return !is_edited || confirmed(L"The edits are not saved. Throw them away?"); }

static void obey(int command) {
    WCHAR path[MAX_PATH];
    annokit_object *report;
    if (command == OPEN && may_close() && ask_for_path(path, FALSE)) open_file(path);
    if (command == PREVIOUS) go_to(page_number - 1);
    if (command == NEXT) go_to(page_number + 1);
    if (!page) return;
    if (command == SAVE) finish(annokit_save(document, NULL, &report), &report, FALSE);
    if (command == EXPORT && ask_for_path(path, TRUE)) export_pdf(path);
    if (command == PRINT) print_page();
    if (command == REMOVE) delete_selected();
}

static LRESULT CALLBACK handle(HWND target, UINT message, WPARAM word, LPARAM detail) {
    PAINTSTRUCT painting;
    POINT at;
    at.x = (short)LOWORD(detail);
    at.y = (short)HIWORD(detail);
    switch (message) {
    case WM_PAINT:
        paint(BeginPaint(target, &painting));
        EndPaint(target, &painting);
        return 0;
    case WM_LBUTTONDOWN:
        if (page) grab(at);
        return 0;
    case WM_MOUSEMOVE:
        if (GetCapture() != target) return 0;
        dragged.x = at.x - grabbed.x;
        dragged.y = at.y - grabbed.y;
        InvalidateRect(target, NULL, FALSE);
        return 0;
    case WM_LBUTTONUP:
        if (GetCapture() == target) drop();
        return 0;
    case WM_COMMAND:
        obey(LOWORD(word));
        return 0;
    case WM_CLOSE:
        if (may_close()) PostQuitMessage(0);
        return 0;
    }
    return DefWindowProc(target, message, word, detail);
}

int WINAPI WinMain(HINSTANCE instance, HINSTANCE previous, LPSTR line, int show) {
    ACCEL keys[] = {{FVIRTKEY | FCONTROL, 'O', OPEN},   {FVIRTKEY | FCONTROL, 'S', SAVE},
                    {FVIRTKEY | FCONTROL, 'E', EXPORT}, {FVIRTKEY | FCONTROL, 'P', PRINT},
                    {FVIRTKEY, VK_PRIOR, PREVIOUS},     {FVIRTKEY, VK_NEXT, NEXT},
                    {FVIRTKEY, VK_DELETE, REMOVE}};
    const WCHAR *labels[] = {L"&Open", L"&Save", L"&Export PDF", L"&Print", L"P&revious", L"&Next", L"&Delete"};
    HACCEL accelerators = CreateAcceleratorTable(keys, ARRAYSIZE(keys));
    HMENU menu = CreateMenu();
    WNDCLASS type;
    MSG message;
    int index, count;
    WCHAR **arguments = CommandLineToArgvW(GetCommandLine(), &count);
    (void)previous, (void)line;

    for (index = 0; index < (int)ARRAYSIZE(labels); index++) AppendMenu(menu, MF_STRING, OPEN + index, labels[index]);
    ZeroMemory(&type, sizeof type);
    type.style = CS_HREDRAW | CS_VREDRAW;
    type.lpfnWndProc = handle;
    type.hInstance = instance;
    type.hCursor = LoadCursor(NULL, IDC_ARROW);
    type.lpszClassName = L"Viewer";
    RegisterClass(&type);
    window = CreateWindow(L"Viewer", L"Viewer", WS_OVERLAPPEDWINDOW, 0, 0, 700, 900, NULL, menu, instance, NULL);
    ShowWindow(window, show);
    if (count > 1) open_file(arguments[1]);

    while (GetMessage(&message, NULL, 0, 0) > 0) {
        if (!TranslateAccelerator(window, accelerators, &message)) DispatchMessage(&message);
    }
    annokit_free(page);
    annokit_free(document);
    return 0;
}
