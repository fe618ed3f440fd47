#include "names.h"

#include <cpl_port.h>
#include <string.h>

static bool is_forbidden(char c)
{
    return (unsigned char)c < ' ' || c == 0x7f || strchr("/\\:*?\"<>|", c);
}

// Windows takes these for devices, in any folder and with any ending.
static bool is_device(const char *name, size_t length)
{
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"};
    size_t stem = ALT_MIN(length, strcspn(name, "."));
    while (stem > 0 && name[stem - 1] == ' ') stem--;
    for (int32_t i = 0; i < ALT_COUNT(devices); i++)
        if (stem == strlen(devices[i]) && EQUALN(name, devices[i], stem)) return true;
    // A port's number is a digit, or a raised one of Latin-1.
    return (EQUALN(name, "COM", 3) || EQUALN(name, "LPT", 3)) &&
           ((stem == 4 && name[3] >= '0' && name[3] <= '9') || (stem == 5 && name[3] == '\xc2'));
}

const char *editor_name_fault(const char *name, size_t length)
{
    if (length == 0) return "the file needs a name";
    if (length > EDITOR_LONGEST_NAME) return "that name is too long";
    for (size_t i = 0; i < length; i++)
        if (is_forbidden(name[i]))
            return "give a plain name, with no folder and none of the signs / \\ : * ? \" < > |";
    if (strchr(". ", name[0]) || strchr(". ", name[length - 1]))
        return "a name cannot start or end with a dot or a space";
    return is_device(name, length) ? "that name is kept for a device; choose another" : NULL;
}

int editor_stem_length(const char *name)
{
    const char *dot = strrchr(name, '.');
    if (!dot) return (int)strlen(name);
    if (dot - name > 4 && (STARTS_WITH_CI(dot - 4, ".osm") || STARTS_WITH_CI(dot - 4, ".shp")))
        dot -= 4;
    return (int)(dot - name);
}

bool editor_stem_from(const char *name, char stem[EDITOR_NAME_ROOM])
{
    name += strspn(name, ". ");
    // It leaves room for a number and an ending, and does not end inside a letter of several bytes.
    int length = ALT_MIN(editor_stem_length(name), EDITOR_LONGEST_NAME - 20);
    while (length > 0 && ((name[length] & 0xc0) == 0x80 || strchr(". ", name[length - 1])))
        length--;
    for (int i = 0; i < length; i++) stem[i] = (char)(is_forbidden(name[i]) ? '-' : name[i]);
    stem[length] = '\0';
    return !editor_name_fault(stem, (size_t)length);
}
