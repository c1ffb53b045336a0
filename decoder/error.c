#include "decoder/error.h"

#include <stdarg.h>
#include <stdio.h>

bool polar_fail(polar_error *error, polar_cause cause, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->cause = cause;
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}
