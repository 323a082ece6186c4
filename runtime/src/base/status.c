#include "sayso.h"

const char *sayso_status_text(int status) {
    switch (status) {
    case SAYSO_OK: return "no error";
    case SAYSO_ERR_IO: return "the file cannot be opened or mapped";
    case SAYSO_ERR_NOT_VOICE: return "not a Sayso voice";
    case SAYSO_ERR_VERSION: return "made by a newer Sayso; upgrade to open it";
    case SAYSO_ERR_TRUNCATED: return "the file is cut short; copy or build it again";
    case SAYSO_ERR_DAMAGED: return "the file is damaged; copy or build it again";
    case SAYSO_ERR_MEMORY: return "not enough memory";
    case SAYSO_ERR_ARGUMENT: return "an argument is missing, misaligned or out of range";
    case SAYSO_ERR_BUSY: return "earlier input is still waiting; pull until 0 first";
    case SAYSO_ERR_SYNTAX: return "the markup or the pronunciation cannot be read";
    case SAYSO_ERR_STOPPED: return "the speech was stopped; finish it before starting another";
    case SAYSO_ERR_LEFT_OUT: return "this needs a part of Sayso that the library was built without";
    default: return "unknown status";
    }
}
