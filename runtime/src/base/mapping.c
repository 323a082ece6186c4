#define _POSIX_C_SOURCE 200809L
#include "base/mapping.h"

#include <errno.h>

#if !defined(SAYSO_NO_FILES) && (defined(__unix__) || defined(__APPLE__))
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static sayso_status map_open_file(int file, sayso_bytes *mapping) {
    struct stat about;
    if (fstat(file, &about)) return SAYSO_ERR_IO;
    if (S_ISDIR(about.st_mode)) {
        errno = EISDIR;
        return SAYSO_ERR_IO;
    }
    if (!S_ISREG(about.st_mode) || about.st_size == 0) return SAYSO_ERR_NOT_VOICE;
    if ((uintmax_t)about.st_size > SIZE_MAX / 2) return SAYSO_ERR_MEMORY;
    void *data = mmap(NULL, (size_t)about.st_size, PROT_READ, MAP_SHARED, file, 0);
    if (data == MAP_FAILED) return SAYSO_ERR_IO;
    *mapping = (sayso_bytes){data, (size_t)about.st_size};
    return SAYSO_OK;
}

sayso_status sayso_map(const char *path, sayso_bytes *mapping) {
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a named pipe must not hang us */
    if (file < 0) return SAYSO_ERR_IO;
    sayso_status status = map_open_file(file, mapping);
    int cause = errno;
    close(file);
    errno = cause;
    return status;
}

void sayso_unmap(sayso_bytes mapping) { munmap((void *)mapping.data, mapping.size); }

#elif !defined(SAYSO_NO_FILES) && defined(_WIN32)
#include <windows.h>

enum { MAX_PATH_UNITS = 4096 };

static sayso_status failure(void) {
    DWORD cause = GetLastError();
    errno = cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND ? ENOENT
            : cause == ERROR_ACCESS_DENIED                                 ? EACCES
                                                                           : EIO;
    return SAYSO_ERR_IO;
}

static sayso_status map_open_file(HANDLE file, sayso_bytes *mapping) {
    LARGE_INTEGER size;
    if (!GetFileSizeEx(file, &size)) return failure();
    if (size.QuadPart == 0) return SAYSO_ERR_NOT_VOICE;
    if ((uintmax_t)size.QuadPart > SIZE_MAX / 2) return SAYSO_ERR_MEMORY;
    HANDLE section = CreateFileMappingW(file, NULL, PAGE_READONLY, 0, 0, NULL);
    if (!section) return failure();
    *mapping = (sayso_bytes){MapViewOfFile(section, FILE_MAP_READ, 0, 0, 0), (size_t)size.QuadPart};
    sayso_status status = mapping->data ? SAYSO_OK : failure();
    CloseHandle(section);
    return status;
}

sayso_status sayso_map(const char *path, sayso_bytes *mapping) {
    wchar_t wide[MAX_PATH_UNITS];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, MAX_PATH_UNITS))
        return failure();
    HANDLE file = CreateFileW(wide, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, NULL);
    if (file == INVALID_HANDLE_VALUE) return failure();
    sayso_status status = map_open_file(file, mapping);
    CloseHandle(file);
    return status;
}

void sayso_unmap(sayso_bytes mapping) { UnmapViewOfFile(mapping.data); }

#else

sayso_status sayso_map(const char *path, sayso_bytes *mapping) {
    (void)path, (void)mapping;
    errno = ENOSYS;
    return SAYSO_ERR_IO;
}

void sayso_unmap(sayso_bytes mapping) { (void)mapping; }

#endif
