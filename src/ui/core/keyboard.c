#include "ui/core/keyboard.h"

#include <curses.h>
#include <wchar.h>

#include "base/core/memory.h"

struct keyboard {
    WINDOW *pad; /* since reading from a window would send it to the terminal first */
};

struct keyboard *keyboard_new(void)
{
    struct keyboard *keyboard = NEW(struct keyboard);
    keyboard->pad = newpad(1, 1);
    keypad(keyboard->pad, TRUE);
    nodelay(keyboard->pad, TRUE);
    set_escdelay(25);
    return keyboard;
}

/* Curses knows only the sequences that terminfo lists. The Esc of another, such as Ctrl with an
 * arrow, must not stop a test. PRESS_NONE for one that means nothing here. */
static int read_escape(const struct keyboard *keyboard)
{
    int next = wgetch(keyboard->pad);
    if (next != '[' && next != 'O') {
        if (next != ERR)
            ungetch(next);
        return PRESS_ESCAPE;
    }
    do
        next = wgetch(keyboard->pad);
    while (next >= ' ' && next < '@');
    static const enum press BY_LAST_LETTER[] = {
        ['A'] = PRESS_UP,   ['B'] = PRESS_DOWN, ['C'] = PRESS_RIGHT,
        ['D'] = PRESS_LEFT, ['F'] = PRESS_END,  ['H'] = PRESS_HOME};
    return next >= 0 && next < (int)COUNT_OF(BY_LAST_LETTER) ? (int)BY_LAST_LETTER[next]
                                                             : PRESS_NONE;
}

static int special_key(wint_t code)
{
    static const struct {
        wint_t code;
        enum press press;
    } SPECIAL[] = {
        {KEY_LEFT, PRESS_LEFT},           {KEY_RIGHT, PRESS_RIGHT},   {KEY_UP, PRESS_UP},
        {KEY_DOWN, PRESS_DOWN},           {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},           {KEY_END, PRESS_END},       {KEY_ENTER, PRESS_ENTER},
        {KEY_BACKSPACE, PRESS_BACKSPACE}, {KEY_DC, PRESS_BACKSPACE},  {KEY_F(1), PRESS_HELP},
    };
    for (size_t i = 0; i < COUNT_OF(SPECIAL); i++)
        if (SPECIAL[i].code == code)
            return (int)SPECIAL[i].press;
    return PRESS_NONE;
}

int keyboard_read(const struct keyboard *keyboard)
{
    int key = PRESS_NONE;
    wint_t code;
    for (int kind; key == PRESS_NONE && (kind = wget_wch(keyboard->pad, &code)) != ERR;) {
        if (kind == KEY_CODE_YES)
            key = special_key(code);
        else if (code == PRESS_ESCAPE)
            key = read_escape(keyboard);
        else
            key = code == '\b' ? PRESS_BACKSPACE : code == '\r' ? PRESS_ENTER : (int)code;
    }
    return key;
}

int keyboard_latin_key(int key)
{
    static const wchar_t RUSSIAN[] =
        L"йцукенгшщзхъфывапролджэячсмитьбюЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ";
    static const char LATIN[] = "qwertyuiop[]asdfghjkl;'zxcvbnm,.QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>";
    const wchar_t *letter = key ? wcschr(RUSSIAN, key) : NULL;
    return letter ? LATIN[letter - RUSSIAN] : key;
}
