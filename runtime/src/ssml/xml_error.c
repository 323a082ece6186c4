#include <stdarg.h>
#include <string.h>

#include "base/utf8.h"
#include "ssml/xml.h"

enum { MAX_QUOTED_BYTES = 80 };

sayso_xml_token sayso_xml_fail(sayso_xml *xml, sayso_xml_place place, const char *format, ...) {
    if (xml->error.message) return SAYSO_XML_ERROR;
    va_list strings;
    va_start(strings, format);
    size_t n = 0;
    for (; *format; format++) {
        const char *piece = *format == '%' ? va_arg(strings, const char *) : format;
        size_t most = sizeof xml->message - 1 - n;
        if (most > MAX_QUOTED_BYTES) most = MAX_QUOTED_BYTES;
        const size_t size = sayso_utf8_cut(piece, *format == '%' ? strlen(piece) : 1, most);
        memcpy(xml->message + n, piece, size);
        n += size;
    }
    va_end(strings);
    xml->message[n] = 0;
    xml->error = (sayso_ssml_error){xml->message, place.offset, place.line, place.column};
    return SAYSO_XML_ERROR;
}
