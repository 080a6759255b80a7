#include "utf8.h"

#include <stdbool.h>

int utf8_length(const unsigned char *text)
{
    int length = *text < 0x80 ? 1 : *text < 0xc2 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    unsigned code = *text & (0xffU >> (length + 1));
    for (int n = 1; n < length; n++) {
        if ((text[n] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[n] & 0x3fU);
    }
    bool sound = length < 3 || (length == 3 ? code >= 0x800 && (code < 0xd800 || code > 0xdfff)
                                            : *text < 0xf8 && code >= 0x10000 && code <= 0x10ffff);
    return sound ? length : 0;
}
